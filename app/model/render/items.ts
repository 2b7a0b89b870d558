import { own, type Json } from "../base/json";
import {
  findField,
  isColumn,
  type PublicContent,
  type PublicDefinition,
  type Resolved,
} from "../content/public/resolve";
import type { Html, RenderContext } from "../field-types/contracts/render-contract";
import { renderValue } from "./render-value";

export interface Cell {
  label: string;
  type?: string;
  bare: Html | "";
  /** With its label, where a bare number or yes would mean nothing. */
  labelled: Html | "";
}

/** A row of a section, or one value of a field. */
export interface Item {
  /** The same however the item was reached. */
  id: string;
  source: PublicDefinition | undefined;
  cells: Cell[];
}

interface Values {
  index?: number;
  values: Record<string, Json>;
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

/** Also the empty ones, so that each has its position. */
export function itemsOf(content: PublicContent, resolved: Resolved, context: RenderContext): Item[] {
  const isField = "field" in resolved;
  const name = isField ? resolved.field : resolved.section;
  return valuesOf(content, resolved).map(({ index, values }) => ({
    id: [isField, name, index].join(),
    source: isField ? findField(content, name) : own(content.definitions, name),
    cells: Object.entries(values).map(([field, value]): Cell => {
      const definition = { label: field, ...findField(content, field), ...(isField && { repeatable: false }) };
      const bare = renderValue(definition, value, context);
      const needsLabel = typeof value === "number" || typeof value === "boolean";
      return {
        ...definition,
        bare,
        labelled: needsLabel ? renderValue(definition, value, context, `${definition.label}: `) : bare,
      };
    }),
  }));
}
