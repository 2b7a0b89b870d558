import { own, type Json } from "~/model/base/json";
import type { ResourceLink } from "~/model/base/resource";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { DecodedTable } from "../codec/decode";
import { fieldsOf, type FieldDefinition, type GlobalDefinition } from "../definitions/schema";
import { decodeGlobal, type ShopState } from "../shop/shop-state";
import { cellOf, rowId, unreadableText } from "../values/tables";
import { displayOf } from "../definitions/layout";
import type { PublicContent, PublicDefinition, PublicRow } from "./resolve";

/** Turns a field's cell into what the reader of the content is given. */
export type CellView = (field: FieldDefinition, cell: Json) => Json;

/** The value that stands for a cell: its own, or the field's default where it is empty or unreadable. */
export function effectiveValue(field: FieldDefinition, cell: Json): Json {
  const type = findFieldType(field.type);
  if (!type) return null;
  if (cell !== null && unreadableText(cell) === undefined) return cell;
  const fallback = field.default === null ? null : type.parse(field.default);
  return fallback instanceof Invalid ? null : fallback;
}

/** What a renderer needs to know of a field. */
export function describeField({ label, type, repeatable, rules }: Omit<FieldDefinition, "name">): PublicDefinition {
  return { label, type, repeatable, ...(/^[1-3]$/.test(rules.decimals ?? "") && { decimals: Number(rules.decimals) }) };
}

interface Options {
  view: CellView;
  includePrivate?: boolean;
}

type Filled = Pick<DecodedTable, "table" | "rows">;

/** A shop's content in the shape that the resolver reads. */
export function buildContent(state: ShopState, options: Options): PublicContent {
  return contentOf(state.schema.globals, (global) => decodeGlobal(state, global), options);
}

export function contentOf(
  globals: GlobalDefinition[],
  tablesFor: (global: GlobalDefinition) => Filled[],
  { view, includePrivate = false }: Options,
): PublicContent {
  const content: PublicContent = { fields: {}, sections: {}, definitions: {} };
  const isShown = (definition: { private: boolean }): boolean => includePrivate || !definition.private;

  const fieldValues = ({ table, rows }: Filled): [string, Json][] =>
    table.fields.filter(isShown).map((field) => {
      const values = rows.map((row) => view(field, cellOf(row, field)));
      return [field.name, table.repeatable && values.length > 0 ? values : (values[0] ?? null)];
    });
  const sectionRows = ({ table, rows }: Filled): PublicRow[] =>
    rows.map((row, index) => {
      const values = table.fields
        .filter(isShown)
        .map((field) => [field.name, view(field, cellOf(row, field))] as const);
      return { key: row.keyless ? null : row.key, index, values: Object.fromEntries(values) };
    });

  for (const global of globals.filter(isShown)) {
    const tables = tablesFor(global);
    const section = global.kind === "section" ? { section: global.name } : undefined;
    if (section) {
      content.definitions[global.name] = {
        label: global.label,
        type: "section",
        repeatable: global.repeatable,
        formerNames: global.formerNames,
        formerLabels: global.formerLabels,
      };
      content.sections[global.name] = global.repeatable
        ? tables.flatMap(sectionRows)
        : [{ key: null, index: 0, values: Object.fromEntries(tables.flatMap(fieldValues)) }];
    } else {
      Object.assign(content.fields, Object.fromEntries(tables.flatMap(fieldValues)));
    }
    for (const { name, formerNames, formerLabels, ...rest } of fieldsOf(global).filter(isShown)) {
      const field = { ...describeField(rest), formerNames, formerLabels, ...section };
      const namesake = own(content.definitions, name);
      content.definitions[name] = namesake ? { ...namesake, field } : field;
    }
    Object.assign(own(content.definitions, global.name) ?? {}, displayOf(global));
    for (const { table, rows } of tables.filter((decoded) => decoded.rows.some(({ itemKey }) => itemKey))) {
      const definition = own(content.definitions, table.name);
      if (definition) definition.itemKeys = rows.map(rowId);
    }
  }
  return content;
}

/** The resources that some globals' values point at. */
export function linksIn(state: ShopState, globals: GlobalDefinition[], includePrivate: boolean): ResourceLink[] {
  const pointsAt = (field: FieldDefinition): boolean =>
    findFieldType(field.type)?.targets !== undefined && (includePrivate || !field.private);
  const tables = globals
    .filter((global) => (includePrivate || !global.private) && fieldsOf(global).some(pointsAt))
    .flatMap((global) => decodeGlobal(state, global));
  return tables.flatMap(({ table, rows }) =>
    table.fields.filter(pointsAt).flatMap((field) =>
      rows.flatMap((row) => {
        const value = effectiveValue(field, cellOf(row, field));
        return value === null ? [] : (findFieldType(field.type)?.targets?.(value) ?? []);
      }),
    ),
  );
}
