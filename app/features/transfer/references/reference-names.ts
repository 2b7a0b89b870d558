import { isObject, type Json } from "~/model/base/json";
import { nearMiss } from "~/model/base/near-miss";
import { referencesToRow } from "~/model/content/references/pins";
import { targetName } from "~/model/content/references/references";
import { aliasesOf, type Aliases } from "~/model/content/values/rename";
import { parseReference, type Reference } from "~/model/content/public/resolve";
import { referenceToken } from "~/model/content/references/rewrite-references";
import { allowsTarget, type GlobalDefinition, type ReferenceField } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { rowTitle } from "~/model/content/values/tables";
import { referenceChoicesOf } from "~/model/content/references/targets";
import { Invalid } from "~/model/field-types/contracts/contract";
import { allValid, jsonIn, splitLoosely } from "~/model/field-types/shared/cell-forms";
import { fold, isClear, isReserved } from "../files/sheet";
import { preferExact } from "../planning/headings";

/** Something that can be pointed at. */
interface Nameable {
  /** How a new reference to it is stored. */
  reference: Reference;
  /** Every form that a reference to it may have. */
  forms: Reference[];
  title: string;
  /** Never ambiguous: `features:k3f9x2ab`, `care_tips#2` or a name. */
  code: string;
  key?: string;
  isAllowed: boolean;
}

const MAX_REFERENCES = 1000;
const UNREADABLE = "(unreadable)";

function codeOf(reference: Reference): string {
  const key = "key" in reference ? reference.key?.replaceAll(/[%|\s]/g, encodeURIComponent) : undefined;
  return targetName(reference) + (key ? `:${key}` : reference.index === undefined ? "" : `#${reference.index + 1}`);
}

function nameablesIn(state: ShopState, global: GlobalDefinition, isAllowed: boolean): Nameable[] {
  const rows = decodeGlobal(state, global)
    .filter(({ table }) => table.repeatable)
    .flatMap(({ table, rows: own }) => own.map((row, index) => ({ table, row, index })));
  const formsOf = ({ table, row, index }: (typeof rows)[number]): Reference[] =>
    referencesToRow(table, row, index).filter((form) => "section" in form || !table.hasRowKeys);
  const byToken = new Map(rows.flatMap((place) => formsOf(place).map((form) => [referenceToken(form), place])));
  return referenceChoicesOf(state, global).map(({ entry: reference, label }) => {
    const place = byToken.get(referenceToken(reference));
    if (!place) return { reference, forms: [reference], title: label, code: codeOf(reference), isAllowed };
    const key = place.row.keyless ? undefined : place.row.key;
    const code = codeOf(key ? { section: place.table.name, key } : reference);
    return { reference, forms: formsOf(place), title: rowTitle(place.table, place.row), code, key, isAllowed };
  });
}

/** How one reference field's cells are spelled: `Organic | Vegan`. */
export class ReferenceNames {
  readonly #field: ReferenceField;
  readonly #allowedLabels: string[];
  readonly #aliases: Aliases;
  readonly #byToken: Map<string, Nameable>;
  readonly #byCode: Map<string, Nameable>;
  readonly #byKey: Map<string | undefined, Nameable[]>;
  readonly #byTitle: Map<string, Nameable[]>;

  constructor(state: ShopState, field: ReferenceField) {
    const all = state.schema.globals.flatMap((global) => nameablesIn(state, global, allowsTarget(field, global.name)));
    this.#field = field;
    this.#allowedLabels = state.schema.globals
      .filter(({ name }) => allowsTarget(field, name))
      .map(({ label }) => label);
    this.#aliases = aliasesOf(state.schema);
    this.#byToken = new Map(all.flatMap((target) => target.forms.map((form) => [referenceToken(form), target])));
    this.#byCode = new Map(all.map((target) => [target.code, target]));
    this.#byKey = Map.groupBy(all, ({ key }) => key);
    this.#byTitle = Map.groupBy(all, ({ title }) => fold(title));
  }

  spell(references: Json[]): string {
    return references.map((reference) => this.#formatOne(reference)).join(" | ");
  }

  /** A reference that the owner has already is kept as it is stored, even where its target is gone. */
  read(text: string, stored: Json[]): Json[] | Invalid {
    if (isClear(text)) return [];
    const json = jsonIn(text);
    const listed = isObject(json) ? json.references : json;
    const parts = Array.isArray(listed) ? listed : this.#split(text);
    if (parts.length > MAX_REFERENCES) return new Invalid(`A cell takes at most ${MAX_REFERENCES} references.`);
    if (parts.length === 0 && !Array.isArray(listed)) return new Invalid("To remove every reference, write [clear].");
    const held = Map.groupBy(stored, (reference) => this.#formatOne(reference));
    const reuse = (spelling: string): Json | undefined => held.get(spelling)?.shift();
    return allValid(
      parts.map((part) => {
        if (typeof part !== "string") return reuse(this.#formatOne(part)) ?? part;
        const same = reuse(part);
        if (same !== undefined) return same;
        const reference = this.#find(part);
        return reference instanceof Invalid ? reference : (reuse(this.#formatOne(reference)) ?? reference);
      }),
    );
  }

  /** Other tools part a list with semicolons or commas, which a title may hold too. */
  #split(text: string): string[] {
    const parts = text.split(/[|\n]/).flatMap((part) => part.trim() || []);
    const isKnown = (name: string): boolean => this.#candidates(name).length > 0;
    const loose = parts.length === 1 && !isKnown(text) ? splitLoosely(text) : [];
    return loose.length > 0 && loose.every(isKnown) ? loose : parts;
  }

  #candidates(text: string): Nameable[] {
    const coded = this.#byCode.get(text);
    const found = coded
      ? [coded]
      : [...new Set([...(this.#byKey.get(text) ?? []), ...(this.#byTitle.get(fold(text)) ?? [])])];
    return found.some(({ isAllowed }) => isAllowed) ? found.filter(({ isAllowed }) => isAllowed) : found;
  }

  #find(text: string): Reference | Invalid {
    const found = preferExact(this.#candidates(text), text, ({ title }) => title);
    const [target] = found;
    if (!target) {
      const titles = [...this.#byCode.values()].filter(({ isAllowed }) => isAllowed).map(({ title }) => title);
      const hint = /[,;]/.test(text) ? " Put | between references." : "";
      return new Invalid(`Nothing is called “${text}”.${hint}`, nearMiss(text, titles));
    }
    if (!target.isAllowed)
      return new Invalid(
        `${this.#field.label} may point only at ${this.#allowedLabels.join(", ") || "content that has been deleted"}, and “${text}” isn't there.`,
      );
    const codes = found.slice(0, 5).map(({ code }) => code);
    return found.length > 1
      ? new Invalid(`“${text}” could be any of ${codes.join(", ")}. Write one of those.`)
      : target.reference;
  }

  #formatOne(stored: Json): string {
    const target = this.#byToken.get(referenceToken(stored, this.#aliases));
    if (!target) {
      const reference = parseReference(stored);
      return reference ? codeOf(reference).replaceAll(/[|\s]/g, "_") : UNREADABLE;
    }
    const { title, code } = target;
    const [only, rival] = /^[^[{\s|][^|\n]*$/.test(title) && !isReserved(title) ? this.#candidates(title) : [];
    return only === target && !rival ? title : code;
  }
}
