// What can be known of a Liquid expression without running it.

/** A `for` loop, with the metafields that it walks by one index. */
export interface Loop {
  id: number;
  line: number;
  fields: Map<string, NamedField>;
}

/** The scope is null where the theme doesn't show whose it is. In a key, `*` stands for what is worked out at run time. */
export interface NamedField {
  scope: string | null;
  key: string;
}

export type Known =
  | { kind: "owner" | "owners" | "metafields"; scope: string | null }
  | { kind: "namespace"; scope: string | null; namespace: string }
  | ({ kind: "field" | "size" } & NamedField)
  | { kind: "text"; text: string }
  | { kind: "index"; loop: Loop }
  // The index in a reference, by which one loop picks rows of many sections.
  | { kind: "reference" };

export const ANY = "*";
const MAX_ALTERNATIVES = 12;
const SCOPE_WORDS = /(product|variant|collection|article|blog|page|customer|order)(s?)(?![a-z])/g;

/** Themes name a variable for what it holds, as in `card_product` or `related_articles`. */
export function guessFromName(name: string): Known[] {
  if (name === "shop") return [{ kind: "owner", scope: "shop" }];
  const words = name.replaceAll(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();
  const [, scope, plural] = [...words.matchAll(SCOPE_WORDS)].at(-1) ?? [];
  return scope ? [{ kind: plural ? "owners" : "owner", scope }] : [];
}

export function textsOf(values: Known[]): string[] {
  const texts = values.flatMap((value) => (value.kind === "text" ? value.text : []));
  return texts.length > 0 ? texts : [ANY];
}

/** Each way of putting the parts together. */
export function joined(parts: string[][]): Known[] {
  return parts
    .reduce(
      (starts, ends) => starts.flatMap((start) => ends.map((end) => start + end)).slice(0, MAX_ALTERNATIVES),
      [""],
    )
    .map((text) => ({ kind: "text", text: text.slice(0, 255).replaceAll(/\*+/g, ANY) }));
}

export function signatureOf(values: Known[]): string {
  return JSON.stringify(values.map((value) => (value.kind === "index" ? value.loop.id : value)));
}

/** What each variable may hold. After `if` and `else` have both assigned it, that is either value. */
export class Variables {
  readonly #assigned = new Map<string, { values: Known[]; branch: { isOpen: boolean } }[]>();
  #branch = { isOpen: true };

  get(name: string): Known[] {
    const all = this.#assigned.get(name) ?? [];
    const certain = all.findLastIndex(({ branch }) => branch.isOpen);
    return all
      .slice(Math.max(certain, 0))
      .flatMap(({ values }) => values)
      .slice(-MAX_ALTERNATIVES);
  }

  set(name: string, values: Known[]): void {
    const earlier = this.#assigned.get(name)?.slice(-MAX_ALTERNATIVES) ?? [];
    this.#assigned.set(name, [...earlier, { values, branch: this.#branch }]);
  }

  /** Runs `visit` for code that may not run. */
  inBranch(visit: () => void): void {
    const outer = this.#branch;
    const branch: { isOpen: boolean } = (this.#branch = { isOpen: true });
    visit();
    branch.isOpen = false;
    this.#branch = outer;
  }

  /** It differs where a snippet that shares these variables may read other metafields. */
  get signature(): string {
    const known = [...this.#assigned.keys()].map((name) => [name, this.get(name)] as const);
    return known.flatMap(([name, values]) => (values.length > 0 ? name + signatureOf(values) : [])).join();
  }
}
