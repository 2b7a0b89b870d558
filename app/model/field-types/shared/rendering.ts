/** Parses or renders markup, which takes long enough to be cached and to be done in another thread. */
export interface Renderer<Result = unknown> {
  name: string;
  /** Depends on nothing but its source. Its result is plain data, which is shared and so never changed. */
  render: (source: string) => Result;
  /** Stands in for a result during a trial run. */
  placeholder: Result;
}

export type RenderBatch = (batch: { name: string; sources: string[] }) => unknown[];

type Render = <Result>(renderer: Renderer<Result>, source: string) => Result;

export const renderAtOnce: Render = (renderer, source) => renderer.render(source);

let current = renderAtOnce;

/** Field types render through this, so that their caller can decide where and how often that happens. */
export const rendered: Render = (renderer, source) => current(renderer, source);

export function renderingWith<Result>(render: Render, work: () => Result): Result {
  const outer = current;
  current = render;
  try {
    return work();
  } finally {
    current = outer;
  }
}
