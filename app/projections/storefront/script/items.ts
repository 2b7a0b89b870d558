import { own, type Json } from "~/model/base/json";
import type { PublicContent, Resolved } from "~/model/content/resolve";
import { renderValue } from "./render-value";

export interface Cell {
  label: string;
  type: string;
  /** A bare number or yes means nothing without its label. */
  needsLabel: boolean;
  node: HTMLElement | "";
}

/** A row of a section, or one value of a field. */
export interface Item {
  source: string;
  sourceLabel: string;
  cells: Cell[];
}

function valuesOf({ definitions }: PublicContent, resolved: Resolved): Record<string, Json>[] {
  if ("rows" in resolved) return resolved.rows.map(({ values }) => values);
  if ("values" in resolved) return [resolved.values];
  const { field, index, value } = resolved;
  const definition = own(definitions, field);
  const isList = definition?.repeatable || own(definitions, definition?.section ?? "")?.repeatable;
  return (isList && index === undefined && Array.isArray(value) ? value : [value]).map((item) => ({ [field]: item }));
}

export function itemsOf(content: PublicContent, resolved: Resolved[]): Item[] {
  return resolved
    .flatMap((target) => {
      const source = "field" in target ? target.field : target.section;
      const sourceLabel = own(content.definitions, source)?.label ?? source;
      return valuesOf(content, target).map((values) => {
        const cells = Object.entries(values).map(([name, value]): Cell => {
          const definition = own(content.definitions, name);
          const node = renderValue(
            definition && name === source ? { ...definition, repeatable: false } : definition,
            value,
          );
          const needsLabel = typeof value === "number" || typeof value === "boolean";
          return { label: definition?.label ?? name, type: definition?.type ?? "", needsLabel, node };
        });
        return { source, sourceLabel, cells };
      });
    })
    .filter(({ cells }) => cells.some(({ node }) => node));
}
