import { isObject, type Json } from "~/model/base/json";
import { Invalid, type FieldType } from "../contracts/contract";
import { storedAsJson } from "../shared/json-form";
import { COUNTRY_CODES, countryName } from "./names";

export const MODES = ["only", "except"] as const;
export type Mode = (typeof MODES)[number];
export type Countries = Record<"only", string[]> | Record<"except", string[]>;

export const MODE_LABELS: Record<Mode, string> = { only: "Only in", except: "Everywhere except" };

export function countriesOf(mode: Mode, codes: string[]): Countries {
  return mode === "only" ? { only: codes } : { except: codes };
}

export function modeAndCodes(value: Countries): [Mode, string[]] {
  return "only" in value ? ["only", value.only] : ["except", value.except];
}

/** Its list may be empty, as it is between choosing a mode and picking the first country. */
export function readShape(input: Json): Countries | Invalid | null {
  const given = isObject(input) ? Object.entries(input).filter(([, list]) => list !== null) : undefined;
  if (given?.length === 0) return null;
  const [key, list] = (given?.length === 1 ? given[0] : undefined) ?? [];
  const mode = MODES.find((known) => known === key);
  if (!mode || !Array.isArray(list) || !list.every((code) => typeof code === "string"))
    return new Invalid('Give one list of countries, as in {"only":["US","CA"]} or {"except":["US"]}.');
  const codes = [...new Set(list.map((code) => code.trim().toUpperCase()))];
  const unknown = codes.find((code) => !COUNTRY_CODES.includes(code));
  return unknown === undefined
    ? countriesOf(mode, codes)
    : new Invalid(
        `“${unknown.toWellFormed()}” isn't a country's two-letter code.`,
        unknown === "UK" ? "GB" : undefined,
      );
}

export const countries: FieldType<Countries> = {
  label: "Countries",
  helpText: "In a section, it shows each row only to shoppers in the countries that you choose. Shoppers don't see it.",
  graphql: { type: "CountriesValue" },
  // An empty cell means everywhere.
  takesDefault: false,
  parse(input) {
    const value = readShape(input);
    return value === null || value instanceof Invalid || modeAndCodes(value)[1].length > 0 ? value : null;
  },
  stored: storedAsJson(),
  toPublic: (value) => value,
  summarize(value) {
    const [mode, codes] = modeAndCodes(value);
    return `${MODE_LABELS[mode]} ${codes.map(countryName).join(", ")}`;
  },
};
