import { useLoaderData } from "@remix-run/react";

type Loader = (args: never) => Promise<unknown>;

/** Loaders return plain JSON, so their own types hold. Remix's serialised types can't follow recursive JSON values. */
export function usePageData<Load extends Loader>(): Awaited<ReturnType<Load>> {
  return useLoaderData() as Awaited<ReturnType<Load>>;
}
