// What rules do to a product's references. A reference that a rule gave carries the rule's name.
import { dequal } from "dequal";
import { isObject, type Json, type JsonObject } from "~/model/base/json";
import { holdsJson, type Metafield, type Metafields } from "~/model/base/metafield";
import { idOf } from "../definitions/ids";
import { hasMatch, type ReferenceField, type Rule, type Schema } from "../definitions/schema";
import { parseReference } from "../public/resolve";
import { allButIn, wholeOf, type AllBut } from "../references/all-but";
import { Pins } from "../references/pins";
import {
  barredRuleOf,
  exceptionsIn,
  readReferences,
  referenceFieldsIn,
  referenceKey,
  referencesValue,
  ruleOf,
  targetName,
  type StoredReferences,
} from "../references/references";
import { isDead, listTargets, mayPointAt } from "../references/targets";
import type { ShopState } from "../shop/shop-state";
import { criteriaOf, matches, type ProductFacts } from "./conditions";
import { RowMatcher } from "./row-match";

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

interface Grant {
  id: string;
  reference: Json;
}

/** What one of a rule's entries can give. With a matcher, that is a grant for each row, of which a product gets its own. */
interface Offering {
  grants: Grant[];
  matcher?: RowMatcher;
}

function grantsFor({ grants, matcher }: Offering, facts: ProductFacts): Grant[] {
  return matcher ? matcher.positionsFor(facts[matcher.match.by]).flatMap((position) => grants[position] ?? []) : grants;
}

export interface RuledChange {
  key: string;
  before: Metafield | null;
  after: StoredReferences;
}

/** A shop's rules, made ready to be held against many products. */
export class RuleBook {
  readonly #pins: Pins;
  readonly #ids: Set<string | undefined>;
  /** The rules that are on, each with those of its entries that still show something. */
  readonly active: { rule: Rule; offerings: Offering[] }[];
  readonly state: ShopState;
  readonly fields: ReferenceField[];

  constructor(state: ShopState) {
    const pins = (this.#pins = new Pins(state));
    const rules = rulesOf(state.schema);
    const targets = rules.length > 0 ? listTargets(state) : undefined;
    this.state = state;
    this.#ids = new Set(rules.map(idOf));
    this.fields = referenceFieldsIn(state.schema, "product");
    this.active = rules.flatMap((rule) => {
      const field = this.fields.find((candidate) => referenceKey(candidate) === rule.field);
      if (!rule.enabled || !field || !targets) return [];
      const live = rule.entries
        .filter(isObject)
        .filter((reference) => !isDead(targets, reference) && mayPointAt(targets, field, reference));
      const grantOf = (reference: JsonObject): Grant => ({
        id: pins.targetOf(reference),
        reference: pins.pin({ ...reference, rule: rule.name }),
      });
      const offerings = live.map((entry): Offering => {
        const matcher = RowMatcher.of(pins, entry);
        return {
          matcher,
          grants: hasMatch(entry) ? (matcher?.rows ?? []).map(({ reference }) => grantOf(reference)) : [grantOf(entry)],
        };
      });
      return { rule, offerings };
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
          rules.flatMap(({ offerings }) => offerings.flatMap((offering) => grantsFor(offering, facts))),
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
  ): StoredReferences | undefined {
    const targetOf = (reference: Json): string => this.#pins.targetOf(reference);
    const picks = held.filter((reference) => !ruleOf(reference));
    const heldIds = new Set(held.map(targetOf));
    // A row that is there again, as after an undo, is no exception any more.
    const earlier = exceptionsIn(stored?.value);
    const exceptions = earlier.filter((reference) => !heldIds.has(targetOf(reference)));
    const picked = allButIn(stored?.value).filter(({ rule }) => rule === undefined);
    const barred = new Set([
      ...exceptions.filter((reference) => this.#ids.has(barredRuleOf(reference))).map(targetOf),
      // An owner that has all rows but some needs none of them from a rule.
      ...picked.flatMap((own) => [
        targetOf(wholeOf(own)),
        ...own.keys.map((key) => `${targetOf(wholeOf(own))}/${key}`),
      ]),
    ]);
    const allBut = [...picked];
    const granted = grants.filter(({ id }) => !barred.has(id));
    const taken = new Set(picks.map(targetOf));
    const wholes = new Set([...taken, ...granted.map(({ id }) => id)].filter((id) => !id.includes("/")));
    // A grant of all rows covers another rule's single row, also once it is narrowed, so the rows keep their order.
    const allowed = granted
      .filter(({ id }) => !(id.includes("/") && multiple && wholes.has(id.slice(0, id.indexOf("/")))))
      .flatMap((grant) => {
        const narrowed =
          multiple && !picks.some((pick) => targetOf(pick) === grant.id) && this.#narrowed(grant, barred);
        if (!narrowed) return grant;
        if (!allBut.some((own) => dequal(wholeOf(own), wholeOf(narrowed.allBut)))) allBut.push(narrowed.allBut);
        return narrowed.grants;
      });
    const given = allowed.filter(({ id }) => !taken.has(id) && taken.add(id));
    const references = [
      ...picks,
      ...given.slice(0, multiple ? Infinity : Number(picks.length === 0)).map(({ reference }) => reference),
    ];
    const meaning = (list: Json[]): unknown => list.map((reference) => [targetOf(reference), ruleOf(reference)]);
    const isSettled =
      dequal(meaning(references), meaning(held)) &&
      exceptions.length === earlier.length &&
      dequal(allBut, allButIn(stored?.value));
    return isSettled ? undefined : referencesValue(references, stored, this.state.schema.syntax, exceptions, allBut);
  }

  /** A grant of all rows, for a product that has exceptions to some. Nothing where it has none. */
  #narrowed({ id, reference }: Grant, barred: Set<string>): { grants: Grant[]; allBut: AllBut } | undefined {
    const keys = [...barred].flatMap((target) => (target.startsWith(`${id}/`) ? target.slice(id.length + 1) : []));
    const whole = parseReference(reference);
    const of = whole && keys.length > 0 && this.#pins.hashOfRows(targetName(whole));
    if (!whole || !of) return undefined;
    const rule = ruleOf(reference) ?? "";
    const rows = [...this.#pins.rowsOf(whole)].filter(([key]) => !keys.includes(key));
    return {
      grants: rows.map(([key, row]) => ({ id: `${id}/${key}`, reference: { ...row, rule } })),
      allBut: { ...wholeOf(whole), keys, of, rule },
    };
  }
}
