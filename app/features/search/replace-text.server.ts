// Replacing a phrase in one value.
import { dequal } from "dequal";
import { foldText } from "~/model/base/compare-text";
import type { Json } from "~/model/base/json";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { checkCell } from "~/model/content/values/cells";
import { unreadableText } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { EditPassage, Splice } from "~/model/field-types/contracts/passage-contract";
import { findPassages, findServerSide, finishValue } from "~/model/field-types/server-side.server";
import { editSource, HTML } from "~/model/field-types/shared/edit-source";
import { rangesOf, type Phrase, type Range } from "./phrase";

export interface Replacement {
  phrase: Phrase;
  text: string;
}

const ADDRESS = /(?:\b[a-z]{3,6}:\/\/|\bwww\.|\bmailto:|^\/(?=\S+$))\S+/gi;
const LINKS = /\s(?:href|src)="[^"]*"/g;

export function passagesIn(type: string, value: Json): string[] {
  const found: string[] = [];
  if (value === null || unreadableText(value) !== undefined) return found;
  findPassages(type)?.(value, (passage) => {
    found.push(passage);
    return [];
  });
  return found;
}

/** Those that aren't part of a web address. */
export function replacedRanges(passage: string, phrase: Phrase): Range[] {
  const ranges = rangesOf(passage, phrase);
  const addresses = ranges.length > 0 ? [...passage.matchAll(ADDRESS)] : [];
  return ranges.filter(
    ([start, end]) => !addresses.some(({ 0: address, index }) => start < index + address.length && end > index),
  );
}

/** Word by word where that can be done, so that in “<b>30</b> days” each new word is formatted as the old one was. */
function splicesFor(passage: string, [start, end]: Range, text: string): Splice[] {
  const [olds = [], news = []] = [passage.slice(start, end), text].map((words) => words.match(/\s+|\S+/g) ?? []);
  const isSame = (a = "a", b = "b"): boolean => a === b || (a.trim() === "" && b.trim() === "");
  let at = start;
  while (isSame(olds[0], news[0])) {
    at += olds.shift()?.length ?? 0;
    news.shift();
  }
  while (isSame(olds.at(-1), news.at(-1))) for (const words of [olds, news]) words.pop();
  if (olds.length !== news.length) return [{ start: at, end: at + olds.join("").length, text: news.join("") }];
  return olds.flatMap((old, index) => {
    at += old.length;
    return isSame(old, news[index]) ? [] : { start: at - old.length, end: at, text: news[index] ?? "" };
  });
}

/** Whether markup still says what it should, with the links that it had. */
function formattingFault(
  { type, rules: validations }: FieldDefinition,
  [before, after]: Json[],
  edit: EditPassage,
): string | undefined {
  const side = findServerSide(type);
  if (!side) {
    const [old, next] = [before, after].map((value) => JSON.stringify(value).match(/"url":"[^"]*"/g));
    return type === "rich_text" && !dequal(old, next) ? "A link would lose all of its text." : undefined;
  }
  const [old, next] = [side.preview(before ?? null), side.preview(after ?? null)];
  // Sanitising would lose it.
  if (type === "html" && old.dropped.length > 0 && !side.keepsMarkup(after ?? null, { validations, previous: before }))
    return "It would change markup that the app can't save, such as a script or an embed.";
  const shown = (html: string): string => foldText(passagesIn("html", html).join(" "));
  const isIntact =
    shown(editSource(old.html, HTML, edit)) === shown(next.html) &&
    dequal(old.html.match(LINKS), next.html.match(LINKS));
  return isIntact ? undefined : "Its formatting would break. Change it by hand.";
}

/** The value with the phrase replaced, or why it must stay as it is. It must run within `withRendering`. */
export function replaceIn(field: FieldDefinition, value: Json, { phrase, text }: Replacement): Json | Invalid {
  if (!passagesIn(field.type, value).some((passage) => replacedRanges(passage, phrase).length > 0))
    return new Invalid("It is part of a web address, and those are never changed.");
  const edit: EditPassage = (passage) =>
    replacedRanges(passage, phrase).flatMap((range) => splicesFor(passage, range, text));
  const edited = findPassages(field.type)?.(value, edit) ?? null;
  if (dequal(edited, value)) return value;
  const checked = checkCell(field, edited);
  if (checked instanceof Invalid) return checked;
  if (checked === null) return field.required ? new Invalid("It would be empty, and it is required.") : null;
  const fault = formattingFault(field, [value, checked], edit);
  return fault ? new Invalid(fault) : finishValue(field, checked, { previous: value });
}
