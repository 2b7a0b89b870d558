import { isSameText } from "~/model/base/compare-text";
import { parseJson, type Json } from "~/model/base/json";
import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import { pointerTo, type Pointer } from "./resource-type";
import type { ResourceSummary } from "~/model/base/resource";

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
  const alike = choices.filter((choice) => isSameText(choice, text));
  return (alike.length === 1 ? alike[0] : undefined) ?? text;
}

/** The items of a list that has no bars. Shopify parts them with semicolons, and Matrixify with commas. */
export function splitLoosely(text: string, takesSemicolons = true): string[] {
  return splitList(text.replaceAll(takesSemicolons && text.includes(";") ? /[;\n]/g : /[,\n]/g, "|"));
}

const isLoose = (text: string): boolean => !text.includes("|") && jsonIn(text) === undefined;

export const wordsCell: SheetForm<string[]> = {
  write: (words) => (words.length === 1 && words[0]?.includes(",") ? JSON.stringify(words) : joinList(words)),
  read(text, { validations: { choices }, isOwnExport, note }) {
    const isPlain = isLoose(text) && !choices?.includes(choiceCalled(text, choices));
    // An export writes one tag that holds a semicolon as it is. Choices tell what a semicolon means.
    const keepsSemicolons = isOwnExport === true && !choices;
    if (isPlain && keepsSemicolons && text.includes(";"))
      note?.("In a sheet that the app exported, a semicolon is part of its value. Put | between values.");
    return (isPlain ? splitLoosely(text, !keepsSemicolons) : splitList(text)).map((word) =>
      choiceCalled(word, choices),
    );
  },
};

export function resourceCell(kind: string): SheetForm<Pointer[]> {
  return {
    write: (pointers, { nameOf }) => joinList(pointers.map((pointer) => nameOf({ kind, ...pointer }))),
    read(text, { find, validations }) {
      const findAll = (names: string[]): ResourceSummary[] | Invalid =>
        allValid(names.map((name) => find(kind, name, validations)));
      // The name of a file or a variant may hold a comma itself.
      const whole = findAll(splitList(text));
      const found =
        whole instanceof Invalid && isLoose(text) && /[^\s,;]/.test(text) ? findAll(splitLoosely(text)) : whole;
      return found instanceof Invalid ? found : found.map(pointerTo);
    },
  };
}
