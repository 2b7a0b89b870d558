// What an edit of a resource field's definition means. None of it depends on an owner.
import { dequal } from "dequal";
import { differencesBetween, type Line } from "~/model/base/differences";
import { languageName } from "~/model/base/language-name";
import { describeDefinition } from "../definitions/describe-definition";
import type { Outcome } from "../edits/outcome";
import { findById, idOf } from "../definitions/ids";
import {
  fieldsOf,
  namesOf,
  partsOf,
  type FieldDefinition,
  type GlobalDefinition,
  type ResourceField,
  type Schema,
  type ShopifySettings,
} from "../definitions/schema";
import { renamesBetween, type Properties } from "../edits/definition-lists";
import type { Described } from "../edits/describe-edit";
import type { FieldEdit } from "../edits/edit";
import { mergedProperties } from "../edits/edit-definitions";
import { publicFields } from "../edits/effects";
import { referenceKeysIn } from "../references/references";
import { reshapedNames } from "../shop/check-against-stored";
import { mapParts } from "../values/rename";
import { opens } from "./open-fields";
import { metafieldKeysOf } from "./owner-state";

const sidesOf = ({ from, to }: FieldEdit): ResourceField[] => [from ?? [], to ?? []].flat();

export function namesInFieldEdit(edit: FieldEdit): string[] {
  return [...new Set(sidesOf(edit).flatMap(namesOf))];
}

/** Every metafield that an owner may have for it, before or after. */
export function keysInFieldEdit(edit: FieldEdit, locales?: string[]): string[] {
  return [...new Set(metafieldKeysOf(sidesOf(edit), locales))];
}

export function renamesIn({ from, to }: FieldEdit): [from: string, to: string][] {
  return from && to ? Object.entries(renamesBetween({ globals: [from] }, { globals: [to] })) : [];
}

/** Whether it renames, retypes or deletes something, so that the owners' values must follow. */
export function movesValues(edit: FieldEdit): boolean {
  const { from, to } = edit;
  return from !== null && (!to || renamesIn(edit).length > 0 || reshapedNames(from, to).length > 0);
}

/** The fields that shoppers, or customers in their accounts, can read afterwards, and couldn't before. */
export function publishedParts(edit: FieldEdit): FieldDefinition[] {
  const { from, to } = edit;
  if (to && opens(edit)) return fieldsOf(to);
  const before = new Set(publicFields({ globals: from ? [from] : [] }).map(idOf));
  return publicFields({ globals: to ? [to] : [] }).filter((part) => !before.has(idOf(part)));
}

/** The same for a request that is sent again, although what it creates gets new ids each time. */
export function essenceOfEdit({ scope, from, to }: FieldEdit): unknown {
  return [scope, from, to && mapParts(to, (part) => ({ ...part, id: undefined }))];
}

/** As it would be read back, without properties that are only there as `undefined`. */
export function asStored(field: ResourceField): unknown {
  return JSON.parse(JSON.stringify(field));
}

/** Each property that an edit changes must be as it was. What Shopify alone holds stays as it is, unless the type changes. */
export function applyToField(fields: ResourceField[], edit: FieldEdit): Outcome<FieldEdit> {
  const { from, to } = edit;
  const current = findById(fields, edit.id);
  if (!from) return current ? { reason: "made-already" } : { made: edit };
  if (!current) return { reason: to ? "deleted" : "made-already" };
  if (!to) return { made: { ...edit, from: current } };
  const propertiesOf = (field: ResourceField): Properties => {
    const { fields: parts, ...rest } = asStored(
      mapParts(field, (part) => ({
        ...part,
        shopify: undefined,
        formerNames: undefined,
        formerLabels: undefined,
      })) as ResourceField,
    ) as Properties;
    return { ...rest, parts };
  };
  const properties = mergedProperties(propertiesOf(current), propertiesOf(from), propertiesOf(to));
  if (!properties) return { reason: "changed" };
  const { parts, ...rest } = properties;
  const next = mapParts({ ...rest, ...(parts !== undefined && { fields: parts }) } as GlobalDefinition, (part) => {
    const [now, old, wanted] = [current, from, to].map((side) =>
      findById<GlobalDefinition>(part.kind === "field" ? fieldsOf(side) : [side], idOf(part)),
    );
    const settingsOf = (own: GlobalDefinition | undefined): ShopifySettings | undefined =>
      own?.kind === "field" ? own.shopify : undefined;
    const shopify = settingsOf(now && settingsOf(old)?.type === settingsOf(wanted)?.type ? now : wanted);
    const formerNames =
      now && now.name !== part.name ? [...(now.formerNames ?? []), now.name] : (now ?? wanted)?.formerNames;
    const { formerLabels } = now ?? wanted ?? {};
    return { ...part, shopify, formerLabels, formerNames: formerNames?.filter((name) => name !== part.name) };
  }) as ResourceField;
  return dequal(asStored(next), asStored(current))
    ? { reason: "made-already" }
    : { made: { ...edit, from: current, to: next } };
}

/** A scope's fields once an edit has been made. */
export function withFieldEdit(fields: ResourceField[], { id, to }: FieldEdit): ResourceField[] {
  return [...fields.filter((field) => idOf(field) !== id), ...(to ? [to] : [])];
}

/** The keys in an edit's scope that something other than its field has. */
export function keysTakenFor({ id, scope }: FieldEdit, fields: ResourceField[], schema: Schema): string[] {
  return [...fields.filter((field) => idOf(field) !== id).flatMap(namesOf), ...referenceKeysIn(schema, scope)];
}

/** Whether values that were worked out for one fit the other. */
export function holdsAlike(a: ResourceField, b: ResourceField): boolean {
  return dequal(namesOf(a), namesOf(b)) && reshapedNames(a, b).length === 0;
}

/** An edit with its field as it is today, where it can still be made. */
export function asOfToday(fields: ResourceField[], edit: FieldEdit): FieldEdit {
  const outcome = applyToField(fields, edit);
  return "made" in outcome ? outcome.made : edit;
}

/** The lines that spell it out for a merchant. `globals` are those that it may fall back on. */
export function describeFieldEdit({ scope, from, to }: FieldEdit, globals: GlobalDefinition[] = []): Described[] {
  const whole = (field: ResourceField | null): string => (field ? `A ${scope} field (${field.name})` : "");
  if (!from || !to) return [{ label: `Field “${(to ?? from)?.label ?? ""}”`, before: whole(from), after: whole(to) }];
  const linesOf = (field: ResourceField): Line[] => [
    ...partsOf(field).map((part) => ({
      id: `name ${idOf(part)}`,
      label: `${part.label}: Name in the theme`,
      text: part.name,
    })),
    // By id, so that a renamed field is compared with itself.
    ...describeDefinition(mapParts(field, (part) => ({ ...part, name: idOf(part) }))),
    ...partsOf(field).flatMap((part) =>
      Object.entries(part.translatedLabels ?? {}).map(([locale, text]) => ({
        id: `label ${idOf(part)} ${locale}`,
        label: `${part.label}: Label in ${languageName(locale)}`,
        text,
      })),
    ),
    {
      id: "fallback",
      label: "Falls back on",
      text: field.fallback ? (findById(globals, field.fallback)?.label ?? "Shared content") : "",
    },
  ];
  return differencesBetween(linesOf(from), linesOf(to));
}
