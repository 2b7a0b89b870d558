// What rules do to a product's references. An entry that a rule gave carries the rule's name.
import { dequal } from "dequal";
import { isObject, type Json } from "~/model/base/json";
import { holdsJson, type Metafield, type Metafields } from "~/model/base/metafield";
import { criteriaOf, matches, type ProductFacts } from "./conditions";
import { Pins } from "../references/pins";
import {
  entriesValue,
  exceptionsIn,
  readEntries,
  referenceFieldsIn,
  referenceKey,
  ruleOf,
} from "../references/references";
import type { ReferenceField, Rule, Schema } from "../definitions/schema";
import type { ShopState } from "../shop/shop-state";
import { isDead, listTargets, mayPointAt } from "../references/targets";

type Value = Pick<Metafield, "type" | "value"> | null;

export function rulesOf({ rules = [] }: Schema): Rule[] {
  return rules;
}

/** In place of the rule of that name, or last. Without `rule`, that one is removed. */
export function withRule(schema: Schema, name: string, rule: Rule | undefined, position = Infinity): Schema {
  const rules = rulesOf(schema);
  const index = rules.findIndex((other) => other.name === name);
  return {
    ...schema,
    rules: rules.toSpliced(index < 0 ? position : index, index < 0 ? 0 : 1, ...(rule ? [rule] : [])),
  };
}

export function unmarked(entry: Json): Json {
  if (!isObject(entry)) return entry;
  const { rule, ...rest } = entry;
  return rest;
}

/** The metafield after a person has set its entries. What they took off of a rule's becomes an exception. */
export function editedValue(
  pins: Pins,
  { multiple }: ReferenceField,
  entries: Json[],
  stored: Metafield | undefined,
  syntax: Schema["syntax"],
): Value {
  const given = (readEntries(stored) ?? []).filter(ruleOf);
  const earlier = exceptionsIn(stored?.value);
  if (given.length + earlier.length === 0) return entriesValue(entries, stored, syntax);
  const picked = new Set(entries.filter((entry) => !ruleOf(entry)).map((entry) => pins.rowId(entry)));
  const kept = entries.filter((entry) => !ruleOf(entry) || !picked.has(pins.rowId(entry)));
  const ids = new Set(kept.map((entry) => pins.rowId(entry)));
  // Where a field takes one, a pick only stands in front of the rule's.
  const removed = multiple || entries.length === 0 ? given : [];
  return entriesValue(
    kept,
    stored,
    syntax,
    [...earlier, ...removed].filter((entry) => !ids.has(pins.rowId(entry))),
  );
}

interface Grant {
  id: string;
  entry: Json;
}

export interface RuledChange {
  key: string;
  before: Metafield | null;
  after: Value;
}

/** A shop's rules, made ready to be held against many products. */
export class RuleBook {
  readonly #schema: Schema;
  readonly #pins: Pins;
  readonly #names: Set<string | undefined>;
  /** The rules that are on, each with those of its entries that still show something. */
  readonly active: { rule: Rule; grants: Grant[] }[];
  readonly fields: ReferenceField[];

  constructor(state: ShopState) {
    const pins = (this.#pins = new Pins(state));
    const rules = rulesOf((this.#schema = state.schema));
    const targets = rules.length > 0 ? listTargets(state) : undefined;
    this.#names = new Set(rules.map(({ name }) => name));
    this.fields = referenceFieldsIn(state.schema, "product");
    this.active = rules.flatMap((rule) => {
      const field = this.fields.find((candidate) => referenceKey(candidate) === rule.field);
      if (!rule.enabled || !field || !targets) return [];
      const live = rule.entries
        .filter(isObject)
        .filter((entry) => !isDead(targets, entry) && mayPointAt(targets, field, entry));
      return {
        rule,
        grants: live.map((entry) => ({ id: pins.rowId(entry), entry: pins.pin({ ...entry, rule: rule.name }) })),
      };
    });
  }

  /** Only the metafields that must differ from what the product has. */
  changesFor(facts: ProductFacts, metafields: Metafields): RuledChange[] {
    return this.fields.flatMap((field) => {
      const key = referenceKey(field);
      const stored = metafields.get(key);
      const rules = matches(facts, criteriaOf(field.appliesTo))
        ? this.active.filter(({ rule }) => rule.field === key && matches(facts, rule))
        : [];
      if (rules.length === 0 && !stored?.value.includes('"rule"')) return [];
      const held = !stored || holdsJson(stored.type) ? readEntries(stored) : undefined;
      const after =
        held &&
        this.#settle(
          field,
          held,
          stored,
          rules.flatMap(({ grants }) => grants),
        );
      return after === undefined ? [] : { key, before: stored ?? null, after };
    });
  }

  /** Nothing where it is settled already. */
  #settle(
    { multiple }: ReferenceField,
    held: Json[],
    stored: Metafield | undefined,
    grants: Grant[],
  ): Value | undefined {
    const idOf = (entry: Json): string => this.#pins.rowId(entry);
    const picks = held.filter((entry) => !ruleOf(entry));
    const heldIds = new Set(held.map(idOf));
    // A row that is there again, as after an undo, is no exception any more.
    const earlier = exceptionsIn(stored?.value);
    const exceptions = earlier.filter((entry) => !heldIds.has(idOf(entry)));
    const barred = new Set(exceptions.filter((entry) => this.#names.has(ruleOf(entry))).map(idOf));
    const allowed = grants.filter(({ id }) => !barred.has(id));
    const taken = new Set(picks.map(idOf));
    const wholes = new Set([...taken, ...allowed.map(({ id }) => id)].filter((id) => !id.includes("/")));
    const given = allowed.filter(({ id }) => {
      const isCovered = id.includes("/") && multiple && wholes.has(id.slice(0, id.indexOf("/")));
      return !isCovered && !taken.has(id) && taken.add(id);
    });
    const entries = [
      ...picks,
      ...given.slice(0, multiple ? Infinity : Number(picks.length === 0)).map(({ entry }) => entry),
    ];
    const meaning = (list: Json[]): unknown => list.map((entry) => [idOf(entry), ruleOf(entry)]);
    const isSettled = dequal(meaning(entries), meaning(held)) && exceptions.length === earlier.length;
    return isSettled ? undefined : entriesValue(entries, stored, this.#schema.syntax, exceptions);
  }
}
