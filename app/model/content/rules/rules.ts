// What rules do to a product's references. A reference that a rule gave carries the rule's name.
import { dequal } from "dequal";
import { isObject, type Json } from "~/model/base/json";
import { holdsJson, type Metafield, type Metafields } from "~/model/base/metafield";
import { criteriaOf, matches, type ProductFacts } from "./conditions";
import { Pins } from "../references/pins";
import {
  referencesValue,
  exceptionsIn,
  readReferences,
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

export function unmarked(reference: Json): Json {
  if (!isObject(reference)) return reference;
  const { rule, ...rest } = reference;
  return rest;
}

/** The metafield after a person has set its references. What they took off of a rule's becomes an exception. */
export function editedValue(
  pins: Pins,
  { multiple }: ReferenceField,
  references: Json[],
  stored: Metafield | undefined,
  syntax: Schema["syntax"],
): Value {
  const given = (readReferences(stored) ?? []).filter(ruleOf);
  const earlier = exceptionsIn(stored?.value);
  if (given.length + earlier.length === 0) return referencesValue(references, stored, syntax);
  const picked = new Set(
    references.filter((reference) => !ruleOf(reference)).map((reference) => pins.rowId(reference)),
  );
  const kept = references.filter((reference) => !ruleOf(reference) || !picked.has(pins.rowId(reference)));
  const ids = new Set(kept.map((reference) => pins.rowId(reference)));
  // Where a field takes one, a pick only stands in front of the rule's.
  const removed = multiple || references.length === 0 ? given : [];
  return referencesValue(
    kept,
    stored,
    syntax,
    [...earlier, ...removed].filter((reference) => !ids.has(pins.rowId(reference))),
  );
}

interface Grant {
  id: string;
  reference: Json;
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
  /** The rules that are on, each with those of its references that still show something. */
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
        .filter((reference) => !isDead(targets, reference) && mayPointAt(targets, field, reference));
      return {
        rule,
        grants: live.map((reference) => ({
          id: pins.rowId(reference),
          reference: pins.pin({ ...reference, rule: rule.name }),
        })),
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
      const held = !stored || holdsJson(stored.type) ? readReferences(stored) : undefined;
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
    const idOf = (reference: Json): string => this.#pins.rowId(reference);
    const picks = held.filter((reference) => !ruleOf(reference));
    const heldIds = new Set(held.map(idOf));
    // A row that is there again, as after an undo, is no exception any more.
    const earlier = exceptionsIn(stored?.value);
    const exceptions = earlier.filter((reference) => !heldIds.has(idOf(reference)));
    const barred = new Set(exceptions.filter((reference) => this.#names.has(ruleOf(reference))).map(idOf));
    const allowed = grants.filter(({ id }) => !barred.has(id));
    const taken = new Set(picks.map(idOf));
    const wholes = new Set([...taken, ...allowed.map(({ id }) => id)].filter((id) => !id.includes("/")));
    const given = allowed.filter(({ id }) => {
      const isCovered = id.includes("/") && multiple && wholes.has(id.slice(0, id.indexOf("/")));
      return !isCovered && !taken.has(id) && taken.add(id);
    });
    const references = [
      ...picks,
      ...given.slice(0, multiple ? Infinity : Number(picks.length === 0)).map(({ reference }) => reference),
    ];
    const meaning = (list: Json[]): unknown => list.map((reference) => [idOf(reference), ruleOf(reference)]);
    const isSettled = dequal(meaning(references), meaning(held)) && exceptions.length === earlier.length;
    return isSettled ? undefined : referencesValue(references, stored, this.#schema.syntax, exceptions);
  }
}
