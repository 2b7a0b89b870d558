import type { Conversion } from "~/model/base/interruptions";
import { findById, idOf } from "../definitions/ids";
import {
  fieldsOf,
  hasRowTable,
  isPrivateIn,
  type FieldDefinition,
  type GlobalDefinition,
  type Schema,
} from "../definitions/schema";
import { isLayer, isOver, schedulesOf } from "../schedules/schedules";
import { hasStoredValue } from "../shop/check-against-stored";
import type { ShopState } from "../shop/shop-state";
import { translationSets } from "../translations/translations";
import {
  cellsIn,
  fieldIdOf,
  fieldIdsIn,
  tableIdOf,
  type Cell,
  type CellEdit,
  type TableEdit,
} from "../values/content-edit";
import { tablesOf } from "../values/tables";
import { editDescriber, globalOfEdit } from "./describe-edit";
import { isTableEdit, type ShopEdit } from "./edit";
import { translationsIn, valuesIn, versionIn, type Cells } from "./global-values";

/** Something that a change does, which the merchant must have asked for or been shown. */
export interface Effect {
  /** Such as `publishes:faq_answer`. An approval names it. */
  id: string;
  note: string;
  /** The values that anyone will be able to read. */
  shows?: Conversion[];
  /** What it makes readable goes only to the customer whom it is about. */
  isForCustomers?: boolean;
}

/** An approval of every loss, for a change whose own question has listed them. */
export const LOSSES = "loses:*";
export const publishing = (name: string): string => `publishes:${name}`;

export function publicFields({ globals }: Pick<Schema, "globals">): FieldDefinition[] {
  return globals.flatMap((global) => fieldsOf(global).filter((field) => !isPrivateIn(global, field)));
}

export function unapproved(effects: Effect[], approved: string[]): Effect[] {
  return effects.filter(({ id }) => !approved.includes(id) && !approved.includes(id.replace(/:.*/, ":*")));
}

/** The cells that an edit writes, each as an edit of its own. */
function cellEditsIn(edit: TableEdit): CellEdit[] {
  if (edit.kind !== "row") return edit.kind === "cell" ? [edit] : [];
  const place = { table: edit.table, tableId: tableIdOf(edit), row: edit.row };
  return [...cellsIn(edit.to)].map(([fieldId, to]) => ({ kind: "cell", ...place, field: "", fieldId, from: to, to }));
}

function shower(state: ShopState): (edits: CellEdit[], where?: string) => Conversion[] {
  const describe = editDescriber(state);
  return (edits, where = "") =>
    edits
      .filter(({ to }) => to.value !== null)
      .map(describe)
      .map(({ label, after }) => ({ label: label + where, before: "Private", after }));
}

function cellsOfField(global: GlobalDefinition, field: FieldDefinition, cells: Cells, locale?: string): CellEdit[] {
  const table = tablesOf(global).find(({ fields }) => fields.includes(field));
  const place = { table: table?.name ?? "", tableId: table?.id, field: field.name, fieldId: idOf(field), locale };
  return [...(cells.get(idOf(field)) ?? new Map<string, Cell>())].map(([row, to]) => ({
    kind: "cell",
    ...place,
    row,
    from: to,
    to,
  }));
}

/** What making one field public shows. Its editor doesn't show translations, scheduled values or those that they cover. */
function publishingEffects(after: ShopState, global: GlobalDefinition, field: FieldDefinition, note: string): Effect[] {
  const show = shower(after);
  const values = show(cellsOfField(global, field, valuesIn(versionIn(after, idOf(global))).cells));
  const translations = translationSets(after)
    .filter((set) => set.global === global.name)
    .flatMap(({ locale, texts }) => show(cellsOfField(global, field, translationsIn(global, texts), locale)));
  const scheduled = schedulesOf(after).flatMap((schedule) => {
    const cells = schedule.edits.filter(isTableEdit).flatMap(cellEditsIn);
    const where = ` in the ${isOver(schedule) ? "past " : ""}schedule “${schedule.label}”`;
    return show(
      cells.filter((edit) => fieldIdOf(edit) === idOf(field)),
      where,
    );
  });
  const id = publishing(field.name);
  const hidden = [...translations, ...scheduled];
  const isCovered = schedulesOf(after)
    .filter(isLayer)
    .some(({ edits }) => edits.filter(isTableEdit).some((edit) => fieldIdsIn(edit).includes(idOf(field))));
  if (hidden.length > 0 || isCovered) return [{ id: `${id}:unseen`, note, shows: [...values, ...hidden] }];
  return values.length > 0 || field.default !== null ? [{ id, note, shows: values }] : [];
}

/** What a change loses, and what it lets shoppers see that they couldn't. */
export function effectsOf(before: ShopState, after: ShopState): Effect[] {
  if (before.schema === after.schema) return [];
  const earlier = before.schema.globals.flatMap(fieldsOf);
  const known = new Set(earlier.map(idOf));
  const served = new Set(publicFields(before.schema).map(idOf));
  const published = after.schema.globals.flatMap((global) =>
    publicFields({ globals: [global] })
      .filter((field) => !served.has(idOf(field)))
      .flatMap((field) => {
        const { name, label } = field;
        const wasRowTable = before.schema.globals.some((other) => other.name === name && hasRowTable(other));
        const isTakenOver = !wasRowTable && hasStoredValue(before, name) && hasStoredValue(after, name);
        const note = known.has(idOf(field))
          ? `${label} is private. This change makes it public, so anyone can read it.`
          : `Shopify already holds values under the name ${name}, which shoppers can't read through this app now. ${label} will show them to anyone.`;
        if (!known.has(idOf(field)) && !isTakenOver) return [];
        const effects = publishingEffects(after, global, field, note);
        return effects.length > 0 || known.has(idOf(field)) ? effects : { id: publishing(name), note };
      }),
  );
  const later = after.schema.globals.flatMap(fieldsOf);
  const lost = earlier
    .filter(
      (field) =>
        hasStoredValue(before, field.name) && !hasStoredValue(after, (findById(later, idOf(field)) ?? field).name),
    )
    .map(({ name, label }) => ({ id: `loses:${name}`, note: `The values of ${label} will be deleted.` }));
  return [...published, ...lost];
}

/** What it means to give one of a global's fields old values that were private. Nothing where nobody would see them. */
export function exposureOf(global: GlobalDefinition, fieldId: string): Effect | undefined {
  if (global.kind === "field" && global.customerAccount) {
    const note = `${global.label} was hidden from customers then or since, and is shown in their accounts now. They will see its old values.`;
    return { id: `${publishing(global.name)}:old`, note, isForCustomers: true };
  }
  const field = findById(publicFields({ globals: [global] }), fieldId);
  const note = `${field?.label ?? ""} was private then or since, and is public now. Anyone will be able to read its old values.`;
  return field && { id: `${publishing(field.name)}:old`, note };
}

/** Values that were private when these edits were recorded, and come back into a field that is public in `after`, or open to customers. */
export function exposuresOf(edits: ShopEdit[], after: ShopState): Effect[] {
  const secrets = edits
    .filter(isTableEdit)
    .flatMap(cellEditsIn)
    .filter(({ to }) => to.private && to.value !== null);
  return [...Map.groupBy(secrets, fieldIdOf)].flatMap(([id, own]) => {
    const global = own[0] && globalOfEdit(after.schema, own[0]);
    const effect = global && exposureOf(global, id);
    return effect ? { ...effect, shows: shower(after)(own) } : [];
  });
}

/** The schema with those fields still private that `after` makes public. Nothing where it makes none so. */
export function withoutPublishing(before: Schema, after: Schema): Schema | undefined {
  const served = new Set(publicFields(before).map(idOf));
  const secret = new Set(before.globals.flatMap(fieldsOf).map(idOf)).difference(served);
  if (!publicFields(after).some((field) => secret.has(idOf(field)))) return undefined;
  const closed = (field: FieldDefinition): FieldDefinition =>
    secret.has(idOf(field)) ? { ...field, private: true } : field;
  const globals = after.globals.map((global) =>
    global.kind === "field" ? closed(global) : { ...global, fields: global.fields.map(closed) },
  );
  return { ...after, globals };
}
