import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";

/** A line for each language: `fr: Bonjour`. */
const multiLanguage: SheetForm<Record<string, string>> = {
  write: (texts) =>
    Object.values(texts).some((text) => /[\r\n]/.test(text) || text !== text.trim())
      ? JSON.stringify(texts)
      : Object.entries(texts)
          .map((pair) => pair.join(": "))
          .join("\n"),
  read(text) {
    const lines = text.split(/\n+/).map((line) => /^([a-z]{2,3}(?:-\w+)*) ?: *(.*)$/is.exec(line));
    if (lines.every((line) => line !== null))
      return Object.fromEntries(lines.map(([, locale = "", words = ""]) => [locale, words.trim()]));
    return jsonIn(text) ?? new Invalid("Write a line for each language, such as “en: Hello”.");
  },
};

export default multiLanguage;
