import type { Json } from "~/model/base/json";
import type { Converter, Finishing, Invalid, ServerSide, Validations } from "./contracts/contract";
import type { Passages } from "./contracts/passage-contract";
import type { SheetForm } from "./contracts/sheet-contract";

const serverSides = import.meta.glob<ServerSide>("./*/server.ts", { eager: true, import: "default" });

const converters = import.meta.glob<Converter>("./*/convert.ts", { eager: true, import: "default" });

const sheetForms = import.meta.glob<SheetForm>("./*/cell.ts", { eager: true, import: "default" });

const passages = import.meta.glob<Passages>("./*/passages.ts", { eager: true, import: "default" });

export function findPassages(type: string): Passages | undefined {
  return passages[`./${type}/passages.ts`];
}

export function sheetFormFor(type: string): SheetForm {
  return sheetForms[`./${type}/cell.ts`] ?? { read: (text) => text, leastLength: (text) => text.length };
}

export function converterFor(type: string): Converter {
  return converters[`./${type}/convert.ts`] ?? {};
}

/** A parsed value, made ready to be stored in a field. Markup is sanitised. */
export function finishValue(
  { type, rules }: { type: string; rules: Validations },
  value: Json,
  finishing: Omit<Finishing, "validations">,
): Json | Invalid {
  return findServerSide(type)?.finish(value, { ...finishing, validations: rules }) ?? value;
}

export function findServerSide(type: string): ServerSide | undefined {
  return serverSides[`./${type}/server.ts`];
}
