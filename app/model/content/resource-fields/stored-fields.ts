// The app's own record of resource fields: a shop metafield for each scope, with what Shopify's definitions can't hold.
import { dequal } from "dequal";
import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { parseJson } from "~/model/base/json";
import { deletionOf, fullKey, jsonChange, type Metafield, type MetafieldChange } from "~/model/base/metafield";
import { findById, idOf } from "../definitions/ids";
import { keepingBlocks } from "../shop/keep-blocks";
import { fieldsOf, hasNamespace, namesOf, type Condition, type ResourceField } from "../definitions/schema";
import {
  fieldsMetafield,
  resourceFieldShape,
  scopeOfFieldsMetafield,
  storedGlobalOf,
} from "../definitions/schema-format";
import type { FieldEdit } from "../edits/edit";
import { rulesOf } from "../rules/rules";
import { ownSchemaChange, type ShopState } from "../shop/shop-state";
import { withoutReusedNames } from "../values/rename";

const FORMAT_VERSION = 1;
const storedShape = z.object({ formatVersion: z.literal(FORMAT_VERSION), fields: z.array(resourceFieldShape) });

const parsed = new WeakMap<Metafield, ResourceField[] | undefined>();

function fieldsIn(stored: Metafield): ResourceField[] | undefined {
  if (!parsed.has(stored)) {
    const fields = storedShape.safeParse(parseJson(stored.value)).data?.fields;
    const isSound = (field: ResourceField): boolean =>
      field.scope === scopeOfFieldsMetafield(stored) && namesOf(field).every(hasNamespace);
    parsed.set(stored, fields?.every(isSound) ? fields : undefined);
  }
  return parsed.get(stored);
}

/** Those that were defined or changed in the app, as it saved them. Shopify's definitions may have changed since. */
export function recordedFields({ metafields }: ShopState, scope?: string): ResourceField[] {
  const lists = scope === undefined ? [...metafields.values()] : [metafields.get(fullKey(fieldsMetafield(scope)))];
  return lists.flatMap((stored) => (stored && scopeOfFieldsMetafield(stored) && fieldsIn(stored)) || []);
}

/** A standard definition's categories run to thousands, and are read from Shopify anyway. */
function storedField({ lock, ...field }: ResourceField): object {
  const isStandard = field.kind === "field" && field.shopify?.isStandard;
  return storedGlobalOf(
    isStandard ? ({ ...field, shopify: { ...field.shopify, categories: undefined } } as ResourceField) : field,
  );
}

export function scopeChanges(state: ShopState, scope: string, fields: ResourceField[]): MetafieldChange[] {
  const name = fieldsMetafield(scope);
  const stored = state.metafields.get(fullKey(name));
  if (stored && !fieldsIn(stored))
    throw new InvalidInput({
      "": `The shop metafield ${fullKey(name)} is damaged, or is from a newer version of the app. Mend it or update the app first.`,
    });
  if (fields.length === 0) return stored ? [deletionOf(stored)] : [];
  // Any owner may have values.
  const globals = keepingBlocks(recordedFields(state, scope), fields, () => true);
  const content = { formatVersion: FORMAT_VERSION, fields: withoutReusedNames({ globals }).globals.map(storedField) };
  return [jsonChange(name, content, { stored, syntax: "native" })];
}

/** The write that records a field as an edit leaves it. What is recorded under one of its names has gone from Shopify. */
export function recordChanges(state: ShopState, edit: FieldEdit): MetafieldChange[] {
  const { scope, id, to, position } = edit;
  const recorded = recordedFields(state, scope);
  const current = findById(recorded, id);
  const names = to ? namesOf(to) : [];
  const others = recorded.filter((field) => idOf(field) !== id && !namesOf(field).some((name) => names.includes(name)));
  const index = current ? recorded.indexOf(current) : (position ?? others.length);
  return [...scopeChanges(state, scope, to ? others.toSpliced(index, 0, to) : others), ...ruleChanges(state, edit)];
}

/** Rules that test a product field follow its name and its label. */
function ruleChanges(state: ShopState, { scope, from, to }: FieldEdit): MetafieldChange[] {
  if (scope !== "product" || !from || !to) return [];
  const follow = (condition: Condition): Condition => {
    const old = fieldsOf(from).find(({ name }) => condition.by === "field" && name === condition.key);
    const next = old && findById(fieldsOf(to), idOf(old));
    return next ? { ...condition, key: next.name, ...(old.label !== next.label && { label: next.label }) } : condition;
  };
  const rules = rulesOf(state.schema).map((rule) => ({ ...rule, conditions: rule.conditions.map(follow) }));
  return dequal(rules, rulesOf(state.schema)) ? [] : [ownSchemaChange(state, { ...state.schema, rules })];
}
