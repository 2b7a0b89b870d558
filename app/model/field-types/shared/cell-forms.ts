import { parseJson, type Json } from "~/model/base/json";
import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import type { Measurement, Units } from "./measurement";
import { pointerTo, type Pointer } from "./resource-type";
import { readNumber, splitQuantity } from "./spelled-number";

/** Other tools write a value that isn't text as the JSON that Shopify stores. */
export function jsonIn(text: string): Json | undefined {
  return /^[[{]/.test(text) ? parseJson(text) : undefined;
}

export function splitList(text: string): string[] {
  const json = jsonIn(text);
  const items = Array.isArray(json) && json.every((item) => typeof item === "string") ? json : text.split("|");
  return items.map((item) => item.trim()).filter(Boolean);
}

export function joinList(items: string[]): string {
  return items.some((item) => /^[[{]|\|/.test(item)) ? JSON.stringify(items) : items.join(" | ");
}

/** The items, or the first that is refused. */
export function allValid<Item>(items: (Item | Invalid)[]): Item[] | Invalid {
  return items.find((item) => item instanceof Invalid) ?? (items as Item[]);
}

export function choiceCalled(text: string, choices: string[] = []): string {
  const alike = choices.filter((choice) => choice.toLowerCase() === text.toLowerCase());
  return (alike.length === 1 ? alike[0] : undefined) ?? text;
}

/** Commas part words too, unless the cell uses `|`. */
export const wordsCell: SheetForm<string[]> = {
  write: (words) => (words.length === 1 && words[0]?.includes(",") ? JSON.stringify(words) : joinList(words)),
  read(text, { rules: { choices } }) {
    const isPlain = !text.includes("|") && jsonIn(text) === undefined && !choices?.includes(text);
    return splitList(isPlain ? text.replaceAll(/[,\n]/g, "|") : text).map((word) => choiceCalled(word, choices));
  },
};

export function resourceCell(kind: string): SheetForm<Pointer[]> {
  return {
    write: (pointers, { nameOf }) => joinList(pointers.map((pointer) => nameOf({ kind, ...pointer }))),
    read(text, { find, rules }) {
      const found = allValid(splitList(text).map((name) => find(kind, name, rules)));
      return found instanceof Invalid ? found : found.map(pointerTo);
    },
  };
}

export function measurementCell(units: Units): SheetForm<Measurement> {
  return {
    numeric: "with-unit",
    write: ({ value, unit }) => `${value} ${units[unit] ?? unit}`,
    read(text, context) {
      const json = jsonIn(text);
      if (json !== undefined) return json;
      const { number, unit: spelled } = splitQuantity(text);
      const unit = Object.entries(units).find((names) =>
        names.some((name) => name.toLowerCase().replaceAll("_", " ") === spelled.toLowerCase()),
      )?.[0];
      if (!unit) return new Invalid(`Write a number and one of these units: ${Object.values(units).join(", ")}.`);
      const value = readNumber(number, context);
      return value instanceof Invalid ? value : { value, unit };
    },
  };
}
