import { dequal } from "dequal";
import { own, type Json } from "~/model/base/json";
import type { ResourceLink } from "~/model/base/resource";
import type { ImportError } from "~/model/base/transfer";
import { matchedRows } from "~/model/content/codec/compare-content";
import type { DecodedTable } from "~/model/content/codec/decode";
import { columnSizeError } from "~/model/content/codec/finish-content.server";
import { newId } from "~/model/content/definitions/ids";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { cellOf, unreadableText, type Row } from "~/model/content/values/tables";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import { sheetFormFor } from "~/model/field-types/server-side.server";
import { tableFault } from "../content/preview-content.server";
import type { TableDrafts } from "../content/read-tables.server";
import { leftByMerging } from "../content/row-notes";
import type { CellCodec } from "../planning/cell-codec.server";
import type { PlannedContent } from "../planning/content-plan.server";
import type { ImportInput } from "../planning/dataset";
import { errorAt } from "../planning/import-report.server";
import type { PlannedDefinitions } from "./plan-definitions.server";
import type { Setup } from "./setup-format";

export interface SetupDrafts extends TableDrafts {
  /** By table, the key here of each of the file's rows. */
  keys: Map<string, string[]>;
  /** What only Replace would do. */
  left: string[];
}

/** Each resource is found by its id, which only the same store has, or else by its name. One that is neither is dropped. */
export function withOwnResources(
  codec: CellCodec,
  setup: Setup,
  field: FieldDefinition,
  value: Json,
  errors: ImportError[],
): Json {
  const type = findFieldType(field.type);
  const form = sheetFormFor(field.type);
  const parsed = type?.targets && value !== null ? type.parse(value) : undefined;
  if (!Array.isArray(parsed)) return value;
  return parsed.flatMap((item) => {
    if (type?.targets?.([item]).length === 0) return item;
    const namings = [
      ({ id, handle }: ResourceLink) => id ?? handle ?? "",
      ({ id = "", handle }: ResourceLink) => own(setup.resources, id) ?? handle ?? id,
    ];
    const [byId, byName] = namings.map((nameOf) => {
      const context = { ...codec.shopContext, validations: field.rules, nameOf };
      return form.read(form.write?.([item], context) ?? "", context);
    });
    const found = (byId instanceof Invalid ? byName : byId) ?? [];
    if (!(found instanceof Invalid)) return found;
    errors.push({
      code: "missing",
      message: `${found.message} It is left out of ${field.label}.`,
      row: null,
      column: field.name,
    });
    return [];
  });
}

function draftRows(
  codec: CellCodec,
  setup: Setup,
  { table, rows: stored }: DecodedTable,
  incoming: Row[],
  errors: ImportError[],
): Row[] {
  const byKey = new Map(stored.map((row) => [row.key, row]));
  return matchedRows(stored, incoming).map((row) => {
    const current = byKey.get(row.key);
    const values = { ...current?.values };
    for (const field of table.fields.filter(({ name }) => Object.hasOwn(row.values, name))) {
      const input = cellOf(row, field);
      if (current && dequal(input, cellOf(current, field))) continue;
      const value =
        unreadableText(input) === undefined
          ? codec.accept(field, withOwnResources(codec, setup, field, input, errors), cellOf(current, field))
          : new Invalid("It couldn't be read when it was exported.");
      if (value instanceof Invalid)
        errors.push(errorAt(null, field.name, { message: `A value of ${field.label} is left out. ${value.message}` }));
      else if (
        codec.write(field, value) !== codec.write(field, cellOf(current, field)) ||
        !findFieldType(field.type)?.targets
      )
        values[field.name] = value;
    }
    return table.hasRowKeys && row.keyless && !current ? { key: newId(), values } : { ...row, values };
  });
}

/** The file's values win, empty ones too. Only `replace` deletes a section's rows that the file lacks. */
export function draftValues(
  codec: CellCodec,
  setup: Setup,
  { state, globals }: Pick<PlannedDefinitions, "state" | "globals">,
  mode: ImportInput["mode"],
): SetupDrafts {
  const drafts: SetupDrafts = { tables: new Map(), errors: [], keys: new Map(), left: [] };
  for (const global of globals) {
    const content = setup.globals.find(({ definition }) => definition.name === global.name)?.content;
    for (const decoded of decodeGlobal(state, global)) {
      const { name, hasRowKeys } = decoded.table;
      const incoming = own(content, name);
      if (!incoming) continue;
      const faults = decoded.table.fields.flatMap((field) => {
        const tooLarge = columnSizeError(
          field,
          incoming.map((row) => cellOf(row, field)),
        );
        return tooLarge ? errorAt(null, null, { message: tableFault(decoded.table, field, tooLarge) }) : [];
      });
      drafts.errors.push(...faults);
      if (faults.length > 0) continue;
      const rows = draftRows(codec, setup, decoded, incoming, drafts.errors);
      const kept = hasRowKeys && mode === "merge" ? decoded.rows : [];
      const keys = rows.map(({ key }) => key);
      drafts.keys.set(name, keys);
      const left = kept.length > 0 && leftByMerging(decoded, keys);
      if (left) drafts.left.push(left);
      drafts.tables.set(name, {
        rows: [...new Map([...kept, ...rows].map((row) => [row.key, row])).values()],
        numbers: [],
      });
    }
  }
  return drafts;
}

export type PositionFinder = (table: string, index: number) => number | undefined;

/** Where each of the file's rows ends up here. */
export function positionFinder(before: ShopState, edits: PlannedContent[], { keys }: SetupDrafts): PositionFinder {
  const positions = new Map(
    before.schema.globals.flatMap((global) =>
      decodeGlobal(before, global).map(({ table, rows }) => {
        const final = own(edits.find((edit) => edit.global === global)?.after, table.name) ?? rows;
        return [table.name, new Map(final.map(({ key }, index) => [key, index]))] as const;
      }),
    ),
  );
  return (table, index) => positions.get(table)?.get(keys.get(table)?.[index] ?? "");
}
