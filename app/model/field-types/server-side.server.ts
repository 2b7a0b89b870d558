import type { Json } from "~/model/base/json";
import { effectiveValue, type CellView } from "~/model/content/public-content";
import type { Converter, PublicContext, ServerSide } from "./contracts/contract";
import type { SheetForm } from "./contracts/sheet-contract";
import { findFieldType } from "./index";

const serverSides = import.meta.glob<ServerSide>("./*/server.ts", { eager: true, import: "default" });

const converters = import.meta.glob<Converter>("./*/convert.ts", { eager: true, import: "default" });

const sheetForms = import.meta.glob<SheetForm>("./*/cell.ts", { eager: true, import: "default" });

export function sheetFormFor(type: string): SheetForm {
  return sheetForms[`./${type}/cell.ts`] ?? { read: (text) => text };
}

export function converterFor(type: string): Converter {
  return converters[`./${type}/convert.ts`] ?? {};
}

export function findServerSide(type: string): ServerSide | undefined {
  return serverSides[`./${type}/server.ts`];
}

/** Cells as the proxy serves them. */
export function publicView(context: Omit<PublicContext, "rules">): CellView {
  return (field, cell): Json => {
    const value = effectiveValue(field, cell);
    const publisher = findServerSide(field.type) ?? findFieldType(field.type);
    return value === null ? null : (publisher?.toPublic?.(value, { ...context, rules: field.rules }) ?? null);
  };
}
