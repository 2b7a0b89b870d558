import type { Json } from "~/model/base/json";
import { checkCell } from "~/model/content/cells";
import type { FieldDefinition } from "~/model/content/schema";
import { summarizeCell, unreadableText } from "~/model/content/tables";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import { converterFor, findServerSide } from "~/model/field-types/server-side.server";

interface Attempt {
  input: Json;
  loss?: string;
}

function isMoreThanText(value: Json): boolean {
  return typeof value === "object" && !(Array.isArray(value) && value.every((item) => typeof item === "string"));
}

/** Values travel between types as HTML where both ends know it, and otherwise as text. */
function carry(from: FieldDefinition, to: FieldDefinition, cell: Json): Attempt {
  const source = converterFor(from.type);
  const target = converterFor(to.type);
  const unreadable = unreadableText(cell);
  const fromText = (text: string): Json => target.fromText?.(text) ?? text;
  if (unreadable !== undefined) return { input: fromText(unreadable) };
  if (from.type === to.type) return { input: cell };
  if (source.toHtml && target.fromHtml) {
    const { input, dropped } = target.fromHtml(source.toHtml(cell));
    return { input, loss: dropped.length > 0 ? `Left out: ${dropped.join(", ")}.` : undefined };
  }
  const text = source.toText?.(cell) ?? (typeof cell === "string" ? cell : summarizeCell(from, cell));
  const input = fromText(text);
  if (source.toHtml || isMoreThanText(cell) || findFieldType(from.type)?.targets)
    return { input, loss: "Only its text is kept." };
  return {
    input,
    loss:
      text.includes("\n") && typeof input === "string" && !/\n|<p>/.test(input) ? "Its lines are joined." : undefined,
  };
}

export function convertCell(from: FieldDefinition, to: FieldDefinition, cell: Json): { value: Json; loss?: string } {
  if (cell === null) return { value: null };
  const { input, loss } = carry(from, to, cell);
  const checked = checkCell(to, input);
  const value =
    checked === null || checked instanceof Invalid ? checked : (findServerSide(to.type)?.finish(checked) ?? checked);
  if (value instanceof Invalid) return { value: null, loss: `It doesn't fit, and is dropped. (${value.message})` };
  return { value, loss: value === null ? "Nothing of it is left." : loss };
}
