import { isObject, parseJson, type Json, type JsonObject } from "~/model/base/json";
import {
  fullKey,
  holdsJson,
  jsonTypeFor,
  splitKey,
  type Metafield,
  type MetafieldChange,
  type Syntax,
} from "~/model/base/metafield";
import { matchOf, referenceMetafield, type ReferenceField, type Schema } from "../definitions/schema";
import { parseReference, pinnedKey, type Reference } from "../public/resolve";
import { allButIn } from "./all-but";

/** An owner's references as stored, by `namespace.name` of the reference field. */
export type ReferenceLists = Record<string, Json[]>;

/** What a reference field holds. Null is for no metafield. */
export type StoredReferences = Pick<Metafield, "type" | "value"> | null;

export function referenceKey(field: ReferenceField): string {
  return fullKey(referenceMetafield(field));
}

export function referenceFieldsIn(
  { referenceFields }: Pick<Schema, "referenceFields">,
  scope: string,
): ReferenceField[] {
  return referenceFields.filter((field) => field.scope === scope);
}

export function referenceKeysIn(schema: Schema, scope: string): string[] {
  return referenceFieldsIn(schema, scope).map(referenceKey);
}

/** A field that is named after a global took its label when it was made, and goes by the label that the global has now. */
export function withCurrentLabel({ globals }: Schema, field: ReferenceField): ReferenceField {
  // A number is added to a name that was taken.
  const names = field.targets.length === 1 ? [field.name, field.name.replace(/_\d+$/, "")] : [field.name];
  const global = globals.find(
    ({ name, formerNames = [] }) =>
      field.targets.every((target) => target === name) && [name, ...formerNames].some((own) => names.includes(own)),
  );
  return global ? { ...field, label: global.label } : field;
}

/** What the reference field with this key is called. One that is gone goes by the global that it was named after. */
export function referenceLabel(schema: Schema, key: string, scope?: string): string {
  const field = schema.referenceFields.find(
    (other) => referenceKey(other) === key && other.scope === (scope ?? other.scope),
  );
  if (field) return withCurrentLabel(schema, field).label;
  return schema.globals.find(({ name }) => name === splitKey(key).key)?.label ?? key;
}

/** Nothing where the text is something other than references. */
export function referencesIn(value: string | undefined): Json[] | undefined {
  if (value === undefined) return [];
  const content = parseJson(value);
  return isObject(content) && Array.isArray(content.references) ? content.references : undefined;
}

/** Nothing where the metafield holds something other than references. */
export function readReferences(metafield: Pick<Metafield, "type" | "value"> | undefined): Json[] | undefined {
  return metafield && !holdsJson(metafield.type) ? undefined : referencesIn(metafield?.value);
}

/** References that rules gave an owner and that someone took off again. */
export function exceptionsIn(value: string | undefined): Json[] {
  const content = value?.includes('"exceptions"') && parseJson(value);
  return isObject(content) && Array.isArray(content.exceptions) ? content.exceptions : [];
}

/** The metafield that holds `references`, with other writers' properties kept. With nothing to hold, there is none. */
export function referencesValue(
  references: Json[],
  stored: Pick<Metafield, "type" | "value"> | undefined,
  syntax: Syntax,
  exceptions = exceptionsIn(stored?.value),
  allBut = allButIn(stored?.value),
): StoredReferences {
  const others = stored && readReferences(stored) && (parseJson(stored.value) as JsonObject);
  const orNothing = (list: Json[]): Json[] | undefined => (list.length > 0 ? list : undefined);
  const content = { ...others, references, exceptions: orNothing(exceptions), allBut: orNothing(allBut) };
  return references.length + exceptions.length + allBut.length === 0
    ? null
    : { type: stored?.type ?? jsonTypeFor(syntax), value: JSON.stringify(content) };
}

/** The name of the rule that gave a reference. Nothing for a pick made by hand. */
export function ruleOf(reference: Json): string | undefined {
  return isObject(reference) && typeof reference.rule === "string" ? reference.rule : undefined;
}

/** The id of the rule that an exception is to. One that has none is older than ids, and so is its rule. */
export function barredRuleOf(exception: Json): string | undefined {
  return isObject(exception) && typeof exception.ruleId === "string" ? exception.ruleId : ruleOf(exception);
}

/** What rules give comes after the picks, as the rules would put it. */
export function picksFirst(references: Json[]): Json[] {
  return references.toSorted((a, b) => Number(Boolean(ruleOf(a))) - Number(Boolean(ruleOf(b))));
}

export function referencesChange(
  field: ReferenceField,
  value: Pick<Metafield, "type" | "value"> | null,
  { stored, syntax }: { stored: Metafield | undefined; syntax: Syntax },
): MetafieldChange {
  const content = value ?? { type: jsonTypeFor(syntax), value: null };
  return {
    ...referenceMetafield(field),
    ...content,
    compareDigest: stored?.compareDigest ?? null,
    errorPath: referenceKey(field),
  };
}

export function targetName(reference: Reference): string {
  return "field" in reference ? reference.field : reference.section;
}

export function pinnedAt(key: string, index: number): { index: number; pin: string } {
  return { index, pin: `${key}@${index}` };
}

/** A pinned reference means the same whatever its index, so here that is 0. */
export function canonicalReference(stored: unknown): Reference | undefined {
  const reference = parseReference(stored);
  const key = reference && pinnedKey(reference);
  return reference && key !== undefined ? { ...reference, ...pinnedAt(key, 0) } : reference;
}

/** Equal for references that point at the same thing in the same way. */
export function referenceId(reference: unknown): string {
  const match = matchOf(reference);
  return JSON.stringify(
    match ? { ...canonicalReference(reference), match } : (canonicalReference(reference) ?? reference),
  );
}
