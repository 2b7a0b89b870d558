import { isObject, type Json } from "~/model/base/json";
import { MAX_METAFIELDS_PER_WRITE, splitKey, type MetafieldName, type Syntax } from "~/model/base/metafield";
import type { Validations } from "~/model/field-types/contracts/contract";

interface Described {
  /** See `idOf`. */
  id?: string;
  name: string;
  label: string;
  helpText: string;
  /** Theme blocks that were given one of these still find it. */
  formerLabels?: string[];
}

/** How blocks show a global, or a section on a resource. */
export interface Display {
  /** Without it, one is guessed. */
  layout?: string;
  /** It opens from a link, in a pop-up or, with `drawer`, from the side. */
  dialog?: boolean;
  drawer?: boolean;
  /** An accordion starts with its first row open. */
  firstOpen?: boolean;
  /** Shoppers can switch its lengths between centimetres and inches. */
  units?: boolean;
  /** Its rows are given to search engines as questions and answers. */
  faq?: boolean;
  /** Where a variant has rows of it, its product's don't show. */
  variantReplaces?: boolean;
  /** See `PLACE_LABELS`. */
  shownOn?: string[];
}

interface Renamable extends Described, Display {
  /** By locale. Only a resource field keeps them here, since a global's are among its translations. */
  translatedLabels?: Record<string, string>;
  /** References and theme blocks that use one of these still find it. */
  formerNames?: string[];
  /** The layout that was guessed before its fields changed, where the guess would now be another. */
  keptLayout?: string;
  /** Of a section or a product field: each product has a tag that starts with this for each row or choice that it shows. */
  tagPrefix?: string;
}

/** The metaobjects' type, and the key of the metafield that lists an owner's entries. Themes are connected to both. */
export type MirrorNames = Record<"type" | "key", string>;

/** What Shopify's definition of a resource field's metafield has, besides what the field itself says. */
export interface ShopifySettings {
  /** Shopify's name for it, such as `list.product_reference`. */
  type: string;
  /** Those that the app has no input for, such as `regex`. Shopify checks them. */
  validations?: Record<string, string>;
  /** Storefronts may read it even while it is private here. */
  isReadable?: boolean;
  isPinned?: boolean;
  isStandard?: boolean;
  /** The ids of the product categories that it is for, where it isn't for all. */
  categories?: string[];
  /** Those that are switched on, such as `adminFilterable`. */
  capabilities?: string[];
}

export interface StoredAs {
  /** The metafield's type. */
  type: string;
  /** The outline of a value, for a type that has several stored forms. It holds no content. */
  example?: Json;
}

export const CUSTOMER_ACCESS = ["read", "read_write"] as const;
export type CustomerAccess = (typeof CUSTOMER_ACCESS)[number];

export const CUSTOMER_ACCESS_LABELS: Record<CustomerAccess, string> = {
  read: "Shown to the customer",
  read_write: "Editable by the customer",
};

export interface FieldDefinition extends Renamable {
  kind: "field";
  type: string;
  default: Json;
  required: boolean;
  repeatable: boolean;
  private: boolean;
  /** Stored and sent as `rules`, though these are validations and have nothing to do with a `Rule`. */
  rules: Validations;
  /** Of a resource field that Shopify has a definition of. */
  shopify?: ShopifySettings;
  /** Of a customer field: what each customer may do with their own value. Shopify's definition is the truth. */
  customerAccount?: CustomerAccess;
  /** Of an adopted resource field: how most owners store it, which an owner that gets its first value follows. */
  storedAs?: StoredAs;
}

export interface SectionDefinition extends Renamable {
  kind: "section";
  repeatable: boolean;
  sticky: boolean;
  private: boolean;
  fields: FieldDefinition[];
  /** Its public rows are also kept as metaobjects. */
  mirror?: boolean;
  /** Without `mirror`, the merchant has kept the entries, which no longer follow the rows. */
  mirroredAs?: MirrorNames;
}

export type GlobalDefinition = FieldDefinition | SectionDefinition;

export const APPLIES_BY = ["productType", "vendor", "tag", "collection"] as const;

export interface AppliesToCondition {
  by: (typeof APPLIES_BY)[number];
  /** For a collection, its id, with its title as the label. */
  value: string;
  label?: string;
}

/** A field or section with a value of its own on each owner of one scope. Its names have their namespace in front. */
export type ResourceField = GlobalDefinition & {
  scope: string;
  /** Any one match is enough. None listed means every owner. */
  appliesTo: AppliesToCondition[];
  /** The id of the global that shows where an owner has no value. */
  fallback?: string;
  /** Why the app can't edit its values. It is worked out from Shopify's definition, and never stored. */
  lock?: string;
};

export interface ReferenceField extends Described {
  scope: string;
  namespace: string;
  multiple: boolean;
  /** The globals that it may point at. None listed means any. */
  targets: string[];
  /** Any one match is enough. None listed means every owner. */
  appliesTo: AppliesToCondition[];
}

export const CONDITION_BY = [...APPLIES_BY, "category", "field"] as const;
export type ConditionBy = (typeof CONDITION_BY)[number];

export const CONDITION_LABELS: Record<ConditionBy, string> = {
  tag: "Tag",
  productType: "Product type",
  vendor: "Vendor",
  collection: "Collection",
  category: "Category",
  field: "Product field",
};

/** It has either `is` or `isNot`. A collection also has its id and its title, and a product field its key and its label. */
export interface Condition {
  by: ConditionBy;
  is?: string;
  isNot?: string;
  id?: string;
  key?: string;
  label?: string;
}

export const MATCH_BY = ["vendor", "productType", "tag"] as const;

/** In a rule's entry: it gives the rows whose cell in `field` is the product's vendor, product type or tag. */
export type RowMatch = Record<"field", string> & Record<"by", (typeof MATCH_BY)[number]>;

export function hasMatch(entry: unknown): boolean {
  return isObject(entry) && entry.match !== undefined;
}

/** Nothing also where it is malformed. */
export function matchOf(entry: unknown): RowMatch | undefined {
  const { field, by: given } = isObject(entry) && isObject(entry.match) ? entry.match : {};
  const by = MATCH_BY.find((known) => known === given);
  return by && typeof field === "string" ? { field, by } : undefined;
}

/** Gives its references to every product that matches, in the reference field `field`. */
export interface Rule {
  id?: string;
  name: string;
  label: string;
  field: string;
  enabled: boolean;
  match: "all" | "any";
  conditions: Condition[];
  /** Its references, under the name that they are stored by. */
  entries: Json[];
}

export interface Schema {
  syntax: Syntax;
  globals: GlobalDefinition[];
  referenceFields: ReferenceField[];
  /** In the order that decides between them. */
  rules?: Rule[];
}

/** A section's columns and its row table must fit in one atomic write. */
export const MAX_SECTION_FIELDS = MAX_METAFIELDS_PER_WRITE - 1;

export const GLOBALS_NAMESPACE = "globals";

export const ITEM_KEYS_NAMESPACE = "global_fields_keys";
export const TRANSLATIONS_NAMESPACE = "global_fields_translations";
export const SCHEDULES_NAMESPACE = "global_fields_schedules";
/** On an owner: its part of each live schedule. */
export const LAYERS_NAMESPACE = "global_fields_layers";

/** A resource field's name starts with its namespace, as in `custom.material`. A global's has no dot. */
export function hasNamespace(name: string): boolean {
  return name.includes(".");
}

/** The type that Shopify holds a resource field's values to. */
export function definedTypeOf({ name, shopify }: FieldDefinition): string | undefined {
  return hasNamespace(name) ? shopify?.type : undefined;
}

/** Where the values of a field, or a section's row table, are stored on their owner. */
export function valueMetafield(name: string): MetafieldName {
  return hasNamespace(name) ? splitKey(name) : { namespace: GLOBALS_NAMESPACE, key: name };
}

export function referenceMetafield({ namespace, name }: ReferenceField): MetafieldName {
  return { namespace, key: name };
}

export function allowsTarget({ targets }: ReferenceField, globalName: string): boolean {
  return targets.length === 0 || targets.includes(globalName);
}

export function fieldsOf(global: GlobalDefinition): FieldDefinition[] {
  return global.kind === "section" ? global.fields : [global];
}

/** All the fields of a private section are private. */
export function isPrivateIn(global: GlobalDefinition, field: FieldDefinition): boolean {
  return global.private || field.private;
}

export function privateFields(global: GlobalDefinition): FieldDefinition[] {
  return fieldsOf(global).filter((field) => isPrivateIn(global, field));
}

/** The global itself and, in a section, its fields. */
export function partsOf(global: GlobalDefinition): GlobalDefinition[] {
  return global.kind === "section" ? [global, ...global.fields] : [global];
}

export function namesOf(global: GlobalDefinition): string[] {
  return [...new Set(partsOf(global).map(({ name }) => name))];
}

/** The field that has its section's name, as is common in Accentuate. Its values are where a row table would be. */
export function namesakeOf(global: GlobalDefinition): FieldDefinition | undefined {
  return global.kind === "section" ? global.fields.find(({ name }) => name === global.name) : undefined;
}

export function hasRowTable(global: GlobalDefinition): boolean {
  // As in Accentuate, an owner's section has one only if it is sticky.
  const isWanted = global.kind === "section" && (global.sticky || !hasNamespace(global.name));
  return isWanted && global.repeatable && !namesakeOf(global);
}

export function isSticky(global: GlobalDefinition): boolean {
  return global.kind === "section" && global.repeatable && global.sticky;
}

/** The global called `name`, or the section that has a field of that name. */
export function findOwningGlobal(globals: GlobalDefinition[], name: string): GlobalDefinition | undefined {
  return globals.find((global) => namesOf(global).includes(name));
}

export function withoutRequired(global: GlobalDefinition): GlobalDefinition {
  return global.kind === "field"
    ? { ...global, required: false }
    : { ...global, fields: global.fields.map((field) => ({ ...field, required: false })) };
}

export function isBlankSchema({ globals, referenceFields }: Schema): boolean {
  return globals.length + referenceFields.length === 0;
}

export function blankField(): FieldDefinition {
  const flags = { required: false, repeatable: false, private: false };
  return { kind: "field", name: "", label: "", helpText: "", type: "text", default: null, rules: {}, ...flags };
}

export function blankSection(): SectionDefinition {
  return {
    kind: "section",
    name: "",
    label: "",
    helpText: "",
    repeatable: true,
    sticky: true,
    private: false,
    fields: [],
  };
}

export function usualNamespace(syntax: Syntax): string {
  return syntax === "native" ? "custom" : "accentuate";
}

export function blankReferenceField(scope: string, syntax: Syntax): ReferenceField {
  const namespace = usualNamespace(syntax);
  return { scope, namespace, name: "", label: "", helpText: "", multiple: true, targets: [], appliesTo: [] };
}

/** Whether a resource field was taken over from another app. */
export function isAdoptedField(field: GlobalDefinition): boolean {
  return fieldsOf(field).some(({ storedAs }) => storedAs);
}
