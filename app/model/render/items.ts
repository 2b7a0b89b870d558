import { isObject, own, type Json } from "../base/json";
import { COUNTRIES_TYPE } from "../content/public/countries";
import { LABELLED_TYPES } from "../content/public/labelled-types";
import {
  findField,
  isColumn,
  type PublicContent,
  type PublicDefinition,
  type Resolved,
} from "../content/public/resolve";
import {
  div,
  element,
  fragment,
  type Child,
  type Html,
  type RenderContext,
} from "../field-types/contracts/render-contract";
import { renderValue } from "./render-value";
import { headingInBothUnits, inBothUnits } from "./units";

export interface Cell {
  label: Child;
  type?: string;
  bare: Html | "";
  /** With its label, where the bare value would mean nothing. */
  labelled: Html | "";
}

/** A row of a section, or one value of a field. */
export interface Item {
  /** The same however the item was reached. */
  position: number | undefined;
  cells: Cell[];
}

/** The field or section that a reference leads to. */
export interface Source {
  name: string;
  definition: PublicDefinition;
}

interface Values {
  index?: number;
  values: Record<string, Json>;
}

type Table = Record<"header", string[]> & Record<"rows", string[][]>;

export function sourceOf(content: PublicContent, resolved: Resolved): Source {
  const isField = "field" in resolved;
  const name = isField ? resolved.field : resolved.section;
  return {
    name,
    definition: (isField ? findField(content, name) : own(content.definitions, name)) as PublicDefinition,
  };
}

function valuesOf(content: PublicContent, resolved: Resolved): Values[] {
  if ("rows" in resolved) return resolved.rows;
  if ("values" in resolved) return [resolved];
  const { field, index, value } = resolved;
  const definition = findField(content, field);
  const isList = definition?.repeatable || isColumn(content, definition);
  return (isList && index === undefined && Array.isArray(value) ? value : [value]).map((item, position) => ({
    index: index ?? position,
    values: { [field]: item },
  }));
}

/** A table's cells go by its own headings, and any other value by its label. */
function renderInBothUnits(definition: PublicDefinition, value: Json, context: RenderContext): Html | "" {
  if (definition.type !== "table") {
    const shown = renderValue(definition, value, context);
    return shown && inBothUnits(shown, definition.label);
  }
  const convert = (table: Json): unknown => {
    if (!isObject(table)) return Array.isArray(table) ? table.map(convert) : table;
    const { header, rows } = table as Table;
    const cells = rows.map((row) => row.map((cell, at) => cell && inBothUnits(fragment([cell]), header[at] ?? "")));
    return { header: header.map(headingInBothUnits), rows: cells };
  };
  return renderValue(definition, convert(value) as Json, context);
}

export function cellOf(definition: PublicDefinition, value: Json, context: RenderContext, hasUnits = false): Cell {
  const { type } = definition;
  const label = hasUnits ? headingInBothUnits(definition.label) : definition.label;
  const bare = (hasUnits ? renderInBothUnits : renderValue)(definition, value, context);
  const needsLabel = bare && LABELLED_TYPES.includes(type);
  return {
    label,
    type,
    bare,
    labelled: needsLabel ? div("gf-labelled", element("span", {}, label, ": "), bare) : bare,
  };
}

/** Also the empty ones, so that each has its position. */
export function itemsOf(content: PublicContent, resolved: Resolved, context: RenderContext): Item[] {
  const { units } = sourceOf(content, resolved).definition;
  return valuesOf(content, resolved).map(({ index, values }) => ({
    position: index,
    cells: Object.entries(values).flatMap(([name, value]) => {
      const field = { label: name, type: "text", repeatable: false, ...findField(content, name) };
      const definition = "field" in resolved ? { ...field, repeatable: false } : field;
      return field.type === COUNTRIES_TYPE ? [] : cellOf(definition, value, context, units);
    }),
  }));
}

export function isEmpty({ cells }: Item): boolean {
  return !cells.some(({ bare }) => bare);
}
