// Sums up all the values of a scope's metafields, in memory that hardly grows with their number.
import { isEmptyCell } from "~/model/content/values/tables";
import type { Json } from "~/model/base/json";
import { contentOf, metafieldText, type Metafield } from "~/model/base/metafield";
import { readRowTable } from "~/model/content/codec/row-table";
import { mentionsHostedFile } from "./hosted-files";
import { isFileList, shrunk, signsOf, type Handles, type Signs } from "./value-signs";

export interface Example {
  ownerId: string;
  /** Shortened. Of a list, the first items and any that are of another kind. */
  value: string;
  /** How many items of a list are left out. */
  more: number;
}

/** The values of one field that have the same form. A type of field reads either all of them or none. */
export interface Form extends Signs {
  metafieldType: string;
  isList: boolean;
  /** It is a list with nothing in it, which says nothing of its items' type. */
  isBlank: boolean;
  /** How many owners have such a value. */
  count: number;
  examples: Example[];
}

export interface Found {
  /** A global's has no namespace. */
  name: string;
  count: number;
  /** The commonest first. */
  forms: Form[];
  /** The distinct words in it, where those are few enough to be a selection's choices. */
  words: string[] | null;
  /** How many owners' values have an address on Accentuate's CDN. */
  withFiles: number;
  /** By the name of another list: how many owners have both, and on how many of them the two are equally long. */
  beside: Record<string, [together: number, equal: number]>;
  /** Its lists aren't all of one length. */
  isVaried: boolean;
}

const MAX_FORMS = 24;
const MAX_EXAMPLES = 3;
const EXAMPLES_LENGTH = 1500;
const SAMPLED_ITEMS = 3;
const MAX_CHOICES = 128;
const MAX_CHOICE_LENGTH = 255;
const MAX_COUNTED_LENGTH = 255;

class FieldTally {
  count = 0;
  withFiles = 0;
  readonly forms = new Map<string, Form>();
  words: Set<string> | null = new Set();
  /** By an owner's number, the length of its list, or 0. */
  lengths = new Uint8Array(0);

  add(ownerId: string, owner: number, metafield: Metafield, handles: Handles): void {
    const { type: metafieldType } = metafield;
    const content = contentOf(metafield) ?? null;
    // An array is a list of values, unless its type or its form says that it is one value.
    const isList = Array.isArray(content) && metafieldType !== "list.single_line_text_field" && !isFileList(content);
    const cells = (isList ? content : [content]).filter((cell) => !isEmptyCell(cell));
    const signs = cells.map((cell) => signsOf(cell, handles));
    const isRowTable =
      isList &&
      readRowTable(signs.some(({ types }) => types.includes("row key")) ? content : []).size > content.length / 2;
    const types = isRowTable
      ? ["row key"]
      : (signs[0]?.types ?? []).filter((type) => type !== "row key" && signs.every((own) => own.types.includes(type)));
    const traits = [...new Set(signs.flatMap((own) => own.traits))].sort();
    const form = this.#formFor({ metafieldType, isList, isBlank: cells.length === 0, types, traits });
    form.count += 1;
    this.count += 1;
    if (mentionsHostedFile(metafield.value)) this.withFiles += 1;
    if (isList) this.#noteLength(owner, content.length);
    this.#noteWords(cells);
    if (
      form.examples.length >= MAX_EXAMPLES ||
      form.examples.reduce((sum, { value }) => sum + value.length, 0) > EXAMPLES_LENGTH
    )
      return;
    const kinds = signs.map((own) => own.types.join());
    const kept = cells
      .filter((_cell, index) => index < SAMPLED_ITEMS || kinds.indexOf(kinds[index] ?? "") === index)
      .slice(0, 10);
    const value = metafieldText(metafieldType, isList ? kept.map((cell) => shrunk(cell)) : shrunk(content));
    form.examples.push({ ownerId, value, more: cells.length - kept.length });
  }

  /** Past the limit, values are told apart only by how they are stored. */
  #formFor(given: Omit<Form, "count" | "examples">): Form {
    const idOf = (form: typeof given): string => Object.values(form).join(";");
    const isFull = this.forms.size >= MAX_FORMS && !this.forms.has(idOf(given));
    const described = isFull ? { ...given, types: [] } : given;
    const form = this.forms.get(idOf(described)) ?? { ...described, count: 0, examples: [] };
    this.forms.set(idOf(described), form);
    return form;
  }

  #noteLength(owner: number, length: number): void {
    if (owner >= this.lengths.length) {
      const longer = new Uint8Array(owner * 2 + 16);
      longer.set(this.lengths);
      this.lengths = longer;
    }
    this.lengths[owner] = Math.min(length, MAX_COUNTED_LENGTH);
  }

  #noteWords(cells: Json[]): void {
    for (const cell of this.words ? cells : [])
      for (const word of typeof cell === "string" ? cell.split("|") : [cell].flat()) {
        const isChoice = typeof word === "string" && word.length <= MAX_CHOICE_LENGTH;
        if (!isChoice || (this.words?.add(word).size ?? 0) > MAX_CHOICES) this.words = null;
      }
  }
}

export class Tally {
  readonly #handles: Handles;
  readonly #owners = new Map<string, number>();
  readonly #fields = new Map<string, FieldTally>();

  constructor(handles: Handles = new Map()) {
    this.#handles = handles;
  }

  get size(): number {
    return this.#fields.size;
  }

  has(name: string): boolean {
    return this.#fields.has(name);
  }

  add(name: string, ownerId: string, metafield: Metafield): void {
    const field = this.#fields.get(name) ?? new FieldTally();
    this.#fields.set(name, field);
    const owner = this.#owners.get(ownerId) ?? this.#owners.size;
    this.#owners.set(ownerId, owner);
    field.add(ownerId, owner, metafield, this.#handles);
  }

  /** One at a time, since comparing a large store's lists takes a while. */
  *found(): Generator<Found> {
    const lists = [...this.#fields].filter(([, { lengths }]) => lengths.length > 0);
    for (const [name, { count, forms, words, withFiles, lengths }] of this.#fields) {
      const owners = [...lengths.keys()].filter((owner) => lengths[owner]);
      const beside: Found["beside"] = {};
      for (const [otherName, other] of owners.length > 0 ? lists : []) {
        let [together, equal] = [0, 0];
        for (const owner of owners) {
          if (other.lengths[owner]) together += 1;
          if (other.lengths[owner] === lengths[owner]) equal += 1;
        }
        if (together > 0 && otherName !== name) beside[otherName] = [together, equal];
      }
      const isVaried = new Set(owners.map((owner) => lengths[owner])).size > 1;
      const sorted = [...forms.values()].sort((a, b) => b.count - a.count);
      yield { name, count, forms: sorted, words: words && [...words], withFiles, beside, isVaried };
    }
  }
}

/** How many owners have a value of some forms. */
export function countOfForms(forms: Form[]): number {
  return forms.reduce((sum, { count }) => sum + count, 0);
}

function isMostly(found: Found | undefined, test: (form: Form) => boolean): boolean {
  const telling = found?.forms.filter(({ isBlank }) => !isBlank) ?? [];
  const forms = telling.length > 0 ? telling : (found?.forms ?? []);
  return countOfForms(forms.filter(test)) * 2 > countOfForms(forms);
}

export function isList(found: Found | undefined): boolean {
  return isMostly(found, (form) => form.isList);
}

export function isRowTable(found: Found | undefined): boolean {
  return isMostly(found, ({ types }) => types.includes("row key"));
}

export function isBlank(found: Found | undefined): boolean {
  return found?.forms.every((form) => form.isBlank) ?? true;
}
