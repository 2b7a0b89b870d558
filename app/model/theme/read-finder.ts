// Walks one file's Liquid, and the snippets that it hands something to.
import {
  NamedTags,
  NodeTypes,
  type ForMarkup,
  type LiquidHtmlNode,
  type LiquidVariable,
  type LiquidVariableLookup,
  type RenderMarkup,
} from "@shopify/liquid-html-parser";
import {
  ANY,
  guessFromName,
  joined,
  textsOf,
  Variables,
  type Known,
  type Loop,
  type NamedField,
} from "./known-values.ts";
import { childrenOf } from "./source.ts";

/** What a walk tells the scan of the whole theme, and asks of it. */
export interface Listener {
  lineOf: (offset: number) => number;
  onRead: (field: NamedField, line: number) => void;
  onResize: (line: number) => void;
  newLoop: (line: number) => Loop;
  onSnippet: (name: string, variables: Variables, loops: Loop[]) => void;
}

const READ_IN_TEXT = /(\w*)\]?\.metafields(?:\.([\w-]+)|\[["']([\w-]+)["']\])(?:\.([\w-]+)|\[["']([\w-]+)["']\])?/g;
const KEEP_LISTS = ["default", "reverse", "compact", "sort", "where", "uniq", "concat"];
const ARITHMETIC = ["plus", "minus", "times", "at_most", "at_least"];

/** For Liquid that the parser doesn't understand, which Shopify's lenient renderer may still run. */
export function readsInText(text: string): (NamedField & { offset: number })[] {
  return [...text.matchAll(READ_IN_TEXT)].map(({ 1: owner = "", 2: a, 3: b, 4: c, 5: d, index }) => {
    const [guess] = guessFromName(owner);
    return {
      scope: guess && "scope" in guess ? guess.scope : null,
      key: `${a ?? b ?? ""}.${c ?? d ?? ANY}`,
      offset: index,
    };
  });
}

function join(loop: Loop | undefined, { scope, key }: NamedField): void {
  loop?.fields.set(`${scope ?? ""} ${key}`, { scope, key });
}

export class ReadFinder {
  readonly #listener: Listener;
  readonly #variables: Variables;
  /** Those that are running, the innermost last. */
  readonly #loops: Loop[];

  constructor(listener: Listener, variables = new Variables(), loops: Loop[] = []) {
    this.#listener = listener;
    this.#variables = variables;
    this.#loops = [...loops];
  }

  visit(node: LiquidHtmlNode): void {
    if (node.type === NodeTypes.AssignMarkup) this.#variables.set(node.name, this.#evaluate(node.value));
    else if (node.type === NodeTypes.LiquidVariable) this.#useWhole(this.#evaluate(node), node);
    else if (node.type === NodeTypes.VariableLookup) this.#evaluate(node);
    else this.#visitParent(node);
  }

  #visitParent(node: LiquidHtmlNode): void {
    if ("markup" in node && typeof node.markup === "string" && !("name" in node && node.name === "#"))
      for (const field of readsInText(node.markup)) this.#listener.onRead(field, this.#lineOf(node));
    const visitChildren = (): void => {
      for (const child of childrenOf(node)) this.visit(child);
    };
    if (node.type === NodeTypes.LiquidBranch) this.#variables.inBranch(visitChildren);
    else if (node.type !== NodeTypes.LiquidTag || typeof node.markup === "string") visitChildren();
    else if (node.name === NamedTags.for || node.name === NamedTags.tablerow) this.#loop(node.markup, node.children);
    else if (node.name === NamedTags.render || node.name === NamedTags.include)
      this.#render(node.markup, node.name === NamedTags.include);
    else {
      visitChildren();
      if (node.name === NamedTags.capture) this.#variables.set(node.markup.name ?? "", this.#captured(node.children));
    }
  }

  #lineOf({ position }: LiquidHtmlNode): number {
    return this.#listener.lineOf(position.start);
  }

  /** A namespace that is printed or walked gives every metafield in it. */
  #useWhole(values: Known[], node: LiquidHtmlNode): void {
    for (const value of values)
      if (value.kind === "namespace")
        this.#listener.onRead({ scope: value.scope, key: `${value.namespace}.${ANY}` }, this.#lineOf(node));
  }

  #captured(children: LiquidHtmlNode[] = []): Known[] {
    const textsIn = (child: LiquidHtmlNode): string[] => {
      if (child.type === NodeTypes.TextNode) return [child.value.trim()];
      const isOutput = child.type === NodeTypes.LiquidVariableOutput && typeof child.markup !== "string";
      return isOutput ? textsOf(this.#evaluate(child.markup as LiquidVariable)) : [ANY];
    };
    return joined(children.map(textsIn));
  }

  #loop(markup: ForMarkup, children: LiquidHtmlNode[] = []): void {
    const { collection, variableName, args } = markup;
    const loop = this.#listener.newLoop(this.#lineOf(markup));
    const isRange = collection.type === NodeTypes.Range;
    const walked = (isRange ? [collection.start, collection.end] : [collection]).flatMap((part) =>
      this.#evaluate(part),
    );
    for (const argument of args) this.visit(argument);
    this.#useWhole(walked, markup);
    for (const value of walked) if (value.kind === (isRange ? "size" : "field")) join(loop, value);
    const items = walked.flatMap((value): Known | [] => (value.kind === "owners" ? { ...value, kind: "owner" } : []));
    this.#variables.inBranch(() => {
      this.#variables.set(variableName, isRange ? [{ kind: "index", loop }] : items);
      this.#loops.push(loop);
      for (const child of children) this.visit(child);
      this.#loops.pop();
    });
  }

  #render({ snippet, variable, alias, args }: RenderMarkup, sharesVariables: boolean): void {
    const given = args.map(({ name, value }) => [name, this.#evaluate(value)] as const);
    const passed = variable ? this.#evaluate(variable.name) : [];
    const items = passed.map((value): Known => (value.kind === "owners" ? { ...value, kind: "owner" } : value));
    for (const name of textsOf(this.#evaluate(snippet))) {
      const variables = sharesVariables ? this.#variables : new Variables();
      for (const [argument, values] of given) variables.set(argument, values);
      if (variable) variables.set(alias?.value ?? name, variable.kind === "for" ? items : passed);
      this.#listener.onSnippet(name, variables, sharesVariables ? this.#loops : []);
    }
  }

  #evaluate(node: LiquidHtmlNode): Known[] {
    if (node.type === NodeTypes.String || node.type === NodeTypes.Number) return [{ kind: "text", text: node.value }];
    if (node.type === NodeTypes.VariableLookup) return this.#lookUp(node);
    if (node.type === NodeTypes.LiquidVariable) return this.#filtered(node);
    for (const child of childrenOf(node)) this.visit(child);
    return [];
  }

  #filtered(node: LiquidVariable): Known[] {
    let values = this.#evaluate(node.expression);
    for (const { name, args } of node.filters) {
      const [argument = []] = args.map((child) => this.#evaluate(child));
      if (name !== "default") this.#useWhole(values, node);
      if (name === "default") values = [...values, ...argument];
      else if (name === "append") values = joined([textsOf(values), textsOf(argument)]);
      else if (name === "prepend") values = joined([textsOf(argument), textsOf(values)]);
      else if (ARITHMETIC.includes(name)) values = values.filter(({ kind }) => kind !== "text");
      else if (["size", "first", "last"].includes(name)) values = this.#step(values, [name], node);
      else values = values.filter(({ kind }) => KEEP_LISTS.includes(name) && kind === "owners");
    }
    return values;
  }

  #lookUp(node: LiquidVariableLookup): Known[] {
    const { name, lookups } = node;
    if (name === "forloop" || name === "tablerowloop") {
      const outward = lookups.filter((part) => part.type === NodeTypes.String && part.value === "parentloop");
      const loop = this.#loops.at(-1 - outward.length);
      return loop ? [{ kind: "index", loop }] : [];
    }
    const assigned = this.#variables.get(name ?? "");
    let values = assigned.length > 0 ? assigned : guessFromName(name ?? "");
    for (const part of lookups) {
      const subscript = this.#evaluate(part);
      if (part.type === NodeTypes.VariableLookup) this.#noteIndex(values, subscript);
      values = this.#step(values, textsOf(subscript), node);
    }
    return values;
  }

  /** A counter that the theme keeps itself counts as the index of the innermost loop. */
  #noteIndex(values: Known[], subscript: Known[]): void {
    if (subscript.some(({ kind }) => kind === "reference")) return;
    const loop = subscript.find((value) => value.kind === "index")?.loop ?? this.#loops.at(-1);
    for (const value of values) if (value.kind === "field") join(loop, value);
  }

  /** What `values` have under one of `names`. */
  #step(values: Known[], names: string[], node: LiquidHtmlNode): Known[] {
    const unknown: Known[] = [{ kind: "owner", scope: null }];
    return (values.length > 0 ? values : unknown).flatMap((value) =>
      names.flatMap((name) => this.#member(value, name, node)),
    );
  }

  #member(value: Known, name: string, node: LiquidHtmlNode): Known[] {
    const scope = "scope" in value ? value.scope : null;
    if (value.kind === "metafields") return [{ kind: "namespace", scope, namespace: name }];
    if (value.kind === "namespace") {
      const field = { scope, key: `${value.namespace}.${name}` };
      if (name !== "size") this.#listener.onRead(field, this.#lineOf(node));
      return [{ kind: "field", ...field }];
    }
    if (name === "metafields") return [{ kind: "metafields", scope: value.kind === "field" ? null : scope }];
    if (name === "cloudinary_src") this.#listener.onResize(this.#lineOf(node));
    if (name === "index") return [{ kind: "reference" }];
    if (value.kind === "field" && name === "value") return [value];
    if (value.kind === "field") return name === "size" || name === "count" ? [{ ...value, kind: "size" }] : [];
    return value.kind === "owners" ? [{ kind: "owner", scope }] : guessFromName(name);
  }
}
