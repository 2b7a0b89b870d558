import type { Json } from "~/model/base/json";
import type { ShopDetails } from "~/model/base/resource";
import { checkCell } from "./cells";
import type { FieldDefinition } from "../definitions/schema";
import { summarizeCell, unreadableText } from "./tables";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import { converterFor, finishValue, sheetFormFor } from "~/model/field-types/server-side.server";

interface Attempt {
  input: Json;
  loss?: string;
}

function isMoreThanText(value: Json): boolean {
  return typeof value === "object" && !(Array.isArray(value) && value.every((item) => typeof item === "string"));
}

function leftOut(dropped: string[]): string | undefined {
  return dropped.length > 0 ? `Left out: ${dropped.join(", ")}.` : undefined;
}

/** Values travel between types as HTML where both ends know it, and otherwise as text. */
function carry(from: FieldDefinition, to: FieldDefinition, cell: Json, shop?: ShopDetails): Attempt {
  const source = converterFor(from.type);
  const target = converterFor(to.type);
  const unreadable = unreadableText(cell);
  const fromText = (text: string): Attempt => {
    let loss: string | undefined;
    const input = target.fromText?.(text, shop, (dropped) => (loss = leftOut(dropped))) ?? text;
    return { input, loss };
  };
  if (unreadable !== undefined) return fromText(unreadable);
  if (from.type === to.type) return { input: cell };
  const plain = target.prefersPlain && source.toPlain?.(cell, shop);
  if (plain) return { input: plain, loss: `Only ${plain} is kept.` };
  if (source.toHtml && target.fromHtml) {
    const { input, dropped } = target.fromHtml(source.toHtml(cell));
    return { input, loss: leftOut(dropped) };
  }
  const text = source.toText?.(cell, shop) ?? (typeof cell === "string" ? cell : summarizeCell(from, cell));
  const { input, loss } = fromText(text);
  if (source.toHtml || isMoreThanText(cell) || findFieldType(from.type)?.targets)
    return { input, loss: "Only its text is kept." };
  return {
    input,
    loss: text.includes("\n") && typeof input === "string" && !/\n|<p>/.test(input) ? "Its lines are joined." : loss,
  };
}

/** As a sheet would read the value, which takes “2 kg”, “$5” and “1 Jan 2027”. Failing that, as its bare number, day or address. */
function rereadings(from: FieldDefinition, to: FieldDefinition, cell: Json, shop?: ShopDetails): Attempt[] {
  if (!shop || unreadableText(cell) !== undefined || findFieldType(to.type)?.targets) return [];
  const context = { ...shop, validations: to.rules, nameOf: () => "", find: () => new Invalid("") };
  const read = (text: string | undefined, loss?: string): Attempt[] => {
    let noted: string | undefined;
    const note = (message: string): void => {
      noted = message;
    };
    const input = text?.trim() ? sheetFormFor(to.type).read(text.trim(), { ...context, note }) : new Invalid("");
    return input instanceof Invalid ? [] : [{ input, loss: loss ?? noted }];
  };
  const plain = converterFor(from.type).toPlain?.(cell, shop);
  return [...read(typeof cell === "string" ? cell : undefined), ...read(plain, `Only ${plain ?? ""} is kept.`)];
}

function settle(to: FieldDefinition, { input, loss }: Attempt, shop?: ShopDetails): { value: Json; loss?: string } {
  const checked = checkCell(to, input, shop?.url);
  let lost = loss;
  const onDropped = (dropped: string[]): void => {
    lost ??= leftOut(dropped);
  };
  const value = checked === null || checked instanceof Invalid ? checked : finishValue(to, checked, { onDropped });
  if (value instanceof Invalid) return { value: null, loss: `It doesn't fit, and is dropped. (${value.message})` };
  return { value, loss: value === null ? "Nothing of it is left." : lost };
}

export function convertCell(
  from: FieldDefinition,
  to: FieldDefinition,
  cell: Json,
  shop?: ShopDetails,
): { value: Json; loss?: string } {
  if (cell === null) return { value: null };
  const direct = settle(to, carry(from, to, cell, shop), shop);
  if (direct.value !== null) return direct;
  return (
    rereadings(from, to, cell, shop)
      .map((attempt) => settle(to, attempt, shop))
      .find(({ value }) => value !== null) ?? direct
  );
}
