import type { Json } from "~/model/base/json";
import { blankField, type FieldDefinition } from "~/model/content/definitions/schema";
import type { TranslatableText } from "~/model/content/translations/translatable-texts";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { MediaItem } from "~/model/field-types/media/media-item";
import { comparable, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import { metafieldHeading } from "../planning/headings";
import { languageFinder, type Language } from "../planning/languages";
import { qualifierOf } from "../planning/qualifiers";
import { LANGUAGE } from "./sheet-texts.server";

const TRANSLATABLE_ALT: FieldDefinition = { ...blankField(), type: "multiline" };

/** A translator sees an image's alt text alone, a line for each image. */
export function writeTranslation(codec: CellCodec, { field }: TranslatableText, value: Json): Cell {
  if (field.type !== "media" || value === null) return codec.write(field, value);
  return codec.write(TRANSLATABLE_ALT, (value as MediaItem[]).map(({ alt }) => alt).join("\n"));
}

export function readTranslation(
  codec: CellCodec,
  text: TranslatableText,
  cell: Cell | undefined,
  current: Json,
): Json | Invalid {
  if (text.field.type !== "media") return codec.read(text.field, cell, current);
  const lines =
    comparable(cell) === comparable(writeTranslation(codec, text, current))
      ? undefined
      : codec.read(TRANSLATABLE_ALT, cell, "");
  if (lines === undefined || lines === "") return current;
  if (typeof lines !== "string") return lines;
  return ((text.original ?? []) as MediaItem[]).map((item, index) => ({
    ...item,
    alt: lines.split("\n")[index] ?? "",
  }));
}

/** Gives the code of the language that a row names, or else of the one that the import is for. */
export function localeReader(languages: Language[], locale: string | undefined): (named: string) => string | Invalid {
  const find = languageFinder(languages);
  const asked = find(locale ?? "");
  return (named) => {
    const language = named ? find(named) : asked;
    if (!language || language === languages[0])
      return new Invalid(
        named
          ? `“${named}” isn't a language that this store translates into.`
          : `Say which language this is, in the column ${LANGUAGE}.`,
      );
    return asked && language !== asked
      ? new Invalid(`This row is in ${language.name}, and the import is for ${asked.name}.`)
      : language.locale;
  };
}

export function withLanguage(headings: string[], columns: (string | undefined)[]): (string | undefined)[] {
  const index = headings.findIndex(
    (heading, at) => !columns[at] && !metafieldHeading(heading) && qualifierOf(heading) === "language",
  );
  return index < 0 || columns.length === 0 || columns.includes(LANGUAGE) ? columns : columns.with(index, LANGUAGE);
}
