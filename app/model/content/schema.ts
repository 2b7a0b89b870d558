import type { Json } from "~/model/base/json";
import { MAX_METAFIELDS_PER_WRITE, type MetafieldName, type Syntax } from "~/model/base/metafield";
import type { Rules } from "~/model/field-types/contracts/contract";

interface Described {
  name: string;
  label: string;
  helpText: string;
}

interface Renamable extends Described {
  /** References and theme blocks that use one of these still find it. */
  formerNames?: string[];
}

export interface FieldDefinition extends Renamable {
  kind: "field";
  type: string;
  default: Json;
  required: boolean;
  repeatable: boolean;
  private: boolean;
  rules: Rules;
}

export interface SectionDefinition extends Renamable {
  kind: "section";
  repeatable: boolean;
  sticky: boolean;

  private: boolean;
  fields: FieldDefinition[];
}

export type GlobalDefinition = FieldDefinition | SectionDefinition;

export const APPLIES_BY = ["productType", "vendor", "tag", "collection"] as const;

export interface AppliesRule {
  by: (typeof APPLIES_BY)[number];
  /** For a collection, its id, with its title as the label. */
  value: string;
  label?: string;
}

export interface ReferenceField extends Described {
  scope: string;
  namespace: string;
  multiple: boolean;
  /** The globals that it may point at. None listed means any. */
  targets: string[];
  /** Any one match is enough. None listed means every owner. */
  appliesTo: AppliesRule[];
}

export interface Schema {
  syntax: Syntax;
  globals: GlobalDefinition[];
  referenceFields: ReferenceField[];
}

/** A section's columns and its row table must fit in one atomic write. */
export const MAX_SECTION_FIELDS = MAX_METAFIELDS_PER_WRITE - 1;

export const GLOBALS_NAMESPACE = "globals";

export const ITEM_KEYS_NAMESPACE = "global_fields_keys";

export function globalMetafield(name: string): MetafieldName {
  return { namespace: GLOBALS_NAMESPACE, key: name };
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

/** The global itself and, in a section, its fields. */
export function partsOf(global: GlobalDefinition): GlobalDefinition[] {
  return global.kind === "section" ? [global, ...global.fields] : [global];
}

export function namesOf(global: GlobalDefinition): string[] {
  return partsOf(global).map(({ name }) => name);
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

export function blankReferenceField(scope: string, syntax: Syntax): ReferenceField {
  const namespace = syntax === "native" ? "custom" : "accentuate";
  return { scope, namespace, name: "", label: "", helpText: "", multiple: true, targets: [], appliesTo: [] };
}
