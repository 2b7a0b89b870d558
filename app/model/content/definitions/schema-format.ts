import { dequal } from "dequal";
import { z } from "zod";
import { parseJson, type Json } from "~/model/base/json";
import { SYNTAXES, type MetafieldName } from "~/model/base/metafield";
import { makeIdsDistinct } from "./ids";
import {
  APPLIES_BY,
  blankField,
  CONDITION_BY,
  CUSTOMER_ACCESS,
  fieldsOf,
  isSticky,
  namesakeOf,
  partsOf,
  type Condition,
  type FieldDefinition,
  type GlobalDefinition,
  type ReferenceField,
  type ResourceField,
  type Rule,
  type Schema,
} from "./schema";

const FORMAT_VERSION = 1;
export const SCHEMA_METAFIELD: MetafieldName = { namespace: "global_fields", key: "schema" };

const FIELDS_PREFIX = "fields_";

/** Where the resource fields of one scope are recorded. */
export function fieldsMetafield(scope: string): MetafieldName {
  return { namespace: SCHEMA_METAFIELD.namespace, key: FIELDS_PREFIX + scope };
}

export function scopeOfFieldsMetafield({ namespace, key }: MetafieldName): string | undefined {
  const isOne = namespace === SCHEMA_METAFIELD.namespace && key.startsWith(FIELDS_PREFIX);
  return isOne ? key.slice(FIELDS_PREFIX.length) : undefined;
}

export const jsonShape = z.custom<Json>((value) => value !== undefined);

export const rowKeyShape = z.string().min(1).max(255);

const rowShape = z.object({
  key: rowKeyShape,
  keyless: z.boolean().optional(),
  itemKey: rowKeyShape.optional(),
  values: z.record(z.string(), jsonShape),
});
export const contentShape = z.record(z.string(), z.array(rowShape));

const id = z.string().max(255).optional();
const formerLabels = z.array(z.string()).optional();
const described = { id, name: z.string(), label: z.string(), helpText: z.string().default(""), formerLabels };
const formerNames = z.array(z.string()).optional();
export const translatedLabels = z.record(z.string().max(35), z.string().max(255)).optional();
const flag = z.boolean().optional();
/** Those of `Display`'s flags that a section on a resource can have too. */
export const displayFlags = { dialog: flag, drawer: flag, firstOpen: flag, units: flag, faq: flag };
const layout = z.string().max(64).optional();
const shownOn = z.array(z.string().max(64)).max(64).optional();
const display = { layout, keptLayout: layout, ...displayFlags, variantReplaces: flag, shownOn };
const off = z.boolean().default(false);
export const tagPrefixShape = z.string().max(255).optional();
export const customerAccountShape = z.enum(CUSTOMER_ACCESS).optional();
export const mirrorNamesShape = z.object({
  type: z.string().regex(/^global_[a-z0-9_-]{2,64}$/),
  key: z.string().regex(/^[a-z0-9_-]{2,64}$/),
});

// Loose objects keep the properties that this version doesn't know.
export const validationsShape = z.looseObject({
  min: z.string().optional(),
  max: z.string().optional(),
  decimals: z.string().optional(),
  choices: z.array(z.string()).optional(),
  multiple: z.boolean().optional(),
  crop: z.string().optional(),
  anyFile: z.boolean().optional(),
  metaobjectType: z.string().optional(),
  format: z.string().optional(),
  embeds: z.boolean().optional(),
});

const shopifyShape = z.looseObject({
  type: z.string(),
  validations: z.record(z.string(), z.string()).optional(),
  categories: z.array(z.string()).optional(),
  capabilities: z.array(z.string()).optional(),
});

/** What a field says about its values, when stored and in the API alike. */
export const valueSettings = {
  type: z.string(),
  default: jsonShape.default(null),
  required: off,
  repeatable: off,
  private: off,
  rules: validationsShape.default({}),
};

const fieldShape: z.ZodType<FieldDefinition> = z.looseObject({
  kind: z.literal("field"),
  ...described,
  formerNames,
  translatedLabels,
  ...display,
  ...valueSettings,
  tagPrefix: tagPrefixShape,
  shopify: shopifyShape.optional(),
  customerAccount: customerAccountShape,
  storedAs: z.object({ type: z.string().max(64), example: jsonShape.optional() }).optional(),
});

export const globalShape: z.ZodType<GlobalDefinition> = z.union([
  fieldShape,
  z.looseObject({
    kind: z.literal("section"),
    ...described,
    repeatable: off,
    sticky: z.boolean().default(true),
    formerNames,
    translatedLabels,
    ...display,
    private: off,
    fields: z.array(fieldShape),
    tagPrefix: tagPrefixShape,
    mirror: flag,
    mirroredAs: mirrorNamesShape.optional(),
  }),
]);

export const appliesToShape = z
  .array(z.looseObject({ by: z.enum(APPLIES_BY), value: z.string(), label: z.string().optional() }))
  .default([]);

export const resourceFieldShape: z.ZodType<ResourceField> = globalShape.and(
  z.object({ scope: z.string(), appliesTo: appliesToShape, fallback: z.string().optional() }),
);

export const referenceFieldShape: z.ZodType<ReferenceField> = z.looseObject({
  scope: z.string(),
  namespace: z.string(),
  ...described,
  multiple: z.boolean().default(true),
  targets: z.array(z.string()).default([]),
  appliesTo: appliesToShape,
});

export const conditionShape: z.ZodType<Condition> = z
  .looseObject({
    by: z.enum(CONDITION_BY),
    is: z.string().max(255).optional(),
    isNot: z.string().max(255).optional(),
    id: z.string().max(255).optional(),
    key: z.string().max(320).optional(),
    label: z.string().max(255).optional(),
  })
  .refine(({ is, isNot }) => (is === undefined) !== (isNot === undefined), "Give either is or isNot.");

export const ruleShape: z.ZodType<Rule> = z.looseObject({
  id,
  name: z.string(),
  label: z.string(),
  field: z.string(),
  enabled: z.boolean().default(true),
  match: z.enum(["all", "any"]).default("all"),
  conditions: z.array(conditionShape).default([]),
  entries: z.array(jsonShape),
});

const versionShape = z.object({ formatVersion: z.number() });

const envelopeShape = z.looseObject({
  formatVersion: z.int().min(1),
  syntax: z.enum(SYNTAXES).default("native"),
  globals: z.array(z.unknown()).default([]),
  referenceFields: z.array(z.unknown()).default([]),
  rules: z.array(z.unknown()).default([]),
});

export interface ParsedSchema {
  /** Nothing where not even the outline could be read. */
  schema: Schema | undefined;
  /** Writing a newer or damaged schema back would lose what wasn't understood. */
  condition: "whole" | "newer" | "damaged";
}

function hasDistinctNames(global: GlobalDefinition, seen: Set<string>): boolean {
  const namesake = isSticky(global) ? undefined : namesakeOf(global);
  return partsOf(global).every((part) => part === namesake || (!seen.has(part.name) && seen.add(part.name)));
}

export function parseSchema(text: string): ParsedSchema {
  const json = parseJson(text);
  const isNewer = (versionShape.safeParse(json).data?.formatVersion ?? 0) > FORMAT_VERSION;
  const { data: envelope } = envelopeShape.safeParse(json);
  if (!envelope) return { schema: undefined, condition: isNewer ? "newer" : "damaged" };

  const { formatVersion, rules: storedRules, ...rest } = envelope;
  const seen = new Set<string>();
  const globals = envelope.globals
    .flatMap((item) => globalShape.safeParse(item).data ?? [])
    .filter((global) => hasDistinctNames(global, seen));
  const referenceFields = envelope.referenceFields.flatMap((item) => referenceFieldShape.safeParse(item).data ?? []);
  const rules = storedRules.flatMap((item) => ruleShape.safeParse(item).data ?? []);
  for (const items of [globals, referenceFields, rules]) makeIdsDistinct(items);
  makeIdsDistinct(globals.flatMap(fieldsOf));
  const isWhole =
    globals.length + referenceFields.length + rules.length ===
    envelope.globals.length + envelope.referenceFields.length + storedRules.length;
  return {
    schema: { ...rest, globals, referenceFields, ...(rules.length > 0 && { rules }) },
    condition: isNewer ? "newer" : isWhole ? "whole" : "damaged",
  };
}

/** Leaving defaults out nearly doubles the number of fields that fit in the metafield. */
function withoutDefaults(field: FieldDefinition): object {
  const { kind, type, name, label, ...defaults } = blankField();
  const isDefault = ([key, value]: [string, unknown]): boolean => dequal(value, defaults[key as keyof typeof defaults]);
  return Object.fromEntries(Object.entries(field).filter((property) => !isDefault(property)));
}

export function storedGlobalOf(global: GlobalDefinition): object {
  return global.kind === "field" ? withoutDefaults(global) : { ...global, fields: global.fields.map(withoutDefaults) };
}

export function storedSchema(schema: Schema): object {
  const globals = schema.globals.map(storedGlobalOf);
  return { formatVersion: FORMAT_VERSION, ...schema, globals, rules: schema.rules?.length ? schema.rules : undefined };
}
