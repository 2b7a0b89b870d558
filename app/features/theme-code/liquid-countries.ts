// Rows by country, as `allowsCountry` decides it.
import type { FieldDefinition, GlobalDefinition } from "~/model/content/definitions/schema";
import { COUNTRIES_TYPE } from "~/model/content/public/countries";
import { block, guard, isSafeName, tag, type Lines } from "./liquid-parts";

const COUNTRY = "localization.country.iso_code";

export function countriesFieldOf(global: GlobalDefinition): FieldDefinition | undefined {
  if (global.kind === "field") return undefined;
  return global.fields.find(
    (field) => field.type === COUNTRIES_TYPE && isSafeName(field.name) && (global.private || !field.private),
  );
}

// Liquid can't negate `contains`, so the two lists take a condition each.
const isExcepted = (cell: string): string => `${cell}.except contains ${COUNTRY}`;
const isListed = (cell: string): string =>
  `${cell}.only == blank or ${cell}.only contains ${COUNTRY} or ${COUNTRY} == blank`;

/** In a loop over rows: goes on to the next where `cell` doesn't allow the shopper's country. */
export function skipOtherCountries(cell: string): Lines {
  return [guard(`if ${isExcepted(cell)}`, tag("continue")), guard(`unless ${isListed(cell)}`, tag("continue"))];
}

export function onlyInCountries(cell: string, body: Lines): Lines {
  return block(`unless ${isExcepted(cell)}`, block(`if ${isListed(cell)}`, body));
}
