import { own } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";
import {
  findField,
  isColumn,
  resolveReference,
  type PublicContent,
  type Resolved,
} from "~/model/content/public/resolve";
import { localesFor } from "~/model/content/translations/localize";
import { findFieldType } from "~/model/field-types";
import { fixedWords } from "~/model/render/fixed-words";
import { contentIn, overlaysFor, uncoveredFinder } from "~/projections/storefront/overlays.server";
import type { Snapshot } from "../storefront/snapshot.server";
import { countriesOf, renderedRows } from "./rendered-rows";

/** Raise it when the renderer's markup or the copy's shape changes, so that every part is written again. */
export const FORMAT = 3;
const TYPES_WITH_LANGUAGE = ["boolean", "date", "date_time", "money"];

/** A section or a field, which has one part for all languages, or one for each. */
export interface Source {
  kind: "section" | "field";
  name: string;
  key: string;
  hasLanguage: boolean;
  /** The server knows only the store's time zone, so the script spells it again. */
  hasTime: boolean;
}

/** One metafield of the copy. */
export interface Part {
  key: string;
  /** Of all that it is made from. */
  hash: string;
  /** Nothing where it can't fit. */
  make: () => string | undefined;
}

function globalOf(content: PublicContent, { kind, name }: Pick<Source, "kind" | "name">): string {
  return kind === "field" ? (findField(content, name)?.section ?? name) : name;
}

export function sourcesIn({ content, overlays = {} }: Snapshot): Source[] {
  const translated = new Set(Object.values(overlays).flatMap((byGlobal) => Object.keys(byGlobal)));
  const source = (kind: Source["kind"], name: string, fields: string[]): Source => {
    const types = fields.map((field) => findField(content, field)?.type ?? "");
    const hasLanguage = types.some(
      (type) => TYPES_WITH_LANGUAGE.includes(type) || findFieldType(type)?.localize !== undefined,
    );
    return {
      kind,
      name,
      key: versionOf([kind, name]),
      hasLanguage: hasLanguage || translated.has(globalOf(content, { kind, name })),
      hasTime: types.includes("date_time"),
    };
  };
  const fields = Object.keys(content.definitions).filter((name) => findField(content, name));
  const bySection = Map.groupBy(fields, (name) => findField(content, name)?.section);
  return [
    ...Object.keys(content.sections).map((name) => source("section", name, bySection.get(name) ?? [])),
    ...fields.map((name) => source("field", name, [name])),
  ];
}

// Liquid takes some bare keys, such as `size`, for its own.
function positionsOf(keys: (string | null)[]): Record<string, number> {
  return Object.fromEntries(keys.flatMap((key, index) => (key === null ? [] : [[`=${key}`, index] as const])));
}

/** What `resolveReference` goes by, as tables that Liquid can look things up in. */
function lookupsFor(content: PublicContent, { kind, name }: Source): object {
  const definition = own(content.definitions, name);
  const table = definition?.repeatable ? name : (definition?.section ?? name);
  const keys = own(content.sections, table)?.map(({ key }) => key) ?? [];
  const pins = own(content.definitions, table)?.itemKeys;
  const field = findField(content, name);
  const isList = kind === "section" || Boolean(field?.repeatable || isColumn(content, field));
  return { isList, keys: positionsOf(keys), pins: pins && positionsOf(pins) };
}

/** `locales` are the published languages. They and the time zone matter only where a source has a language. */
export function pageCopyPartsOf(snapshot: Snapshot, sources: Source[], locales: string[], timeZone?: string): Part[] {
  const { content: original } = snapshot;
  const wholeOf = (content: PublicContent, { kind, name }: Source): Resolved =>
    resolveReference(content, { [kind]: name }) as Resolved;
  // An original that a language replaces is no part of that language's copy, so editing it renders nothing there.
  const uncovered = uncoveredFinder(snapshot);
  const hashes = new Map<PublicContent, Map<Source, string>>();
  const hashOf = (source: Source, locale: string | undefined): string => {
    const content = uncovered(globalOf(original, source), locale);
    const known = hashes.get(content) ?? new Map<Source, string>();
    hashes.set(content, known);
    if (!known.has(source)) {
      const whole = wholeOf(content, source);
      const [row] = "rows" in whole ? whole.rows : [];
      const definitions = [source.name, ...Object.keys(row?.values ?? {})].map((name) => original.definitions[name]);
      const lookups = [lookupsFor(original, source), countriesOf(original, globalOf(original, source))];
      known.set(source, versionOf([FORMAT, whole, definitions, lookups, source.hasTime && timeZone]));
    }
    return known.get(source) ?? "";
  };
  return [undefined, ...locales].flatMap((locale) => {
    const overlays = overlaysFor(snapshot, locale);
    let content: PublicContent | undefined;
    return sources
      .filter(({ hasLanguage }) => hasLanguage === (locale !== undefined))
      .map((source) => {
        const language = overlays.map((byGlobal) => own(byGlobal, globalOf(original, source))?.hash ?? "");
        return {
          key: locale ? `${source.key}-${locale.toLowerCase()}` : source.key,
          hash: [hashOf(source, locale), ...(locale ? localesFor(locale, snapshot.locales) : []), ...language].join(
            " ",
          ),
          make() {
            content ??= contentIn(snapshot, locale);
            const context = { ...fixedWords(locale ?? "en"), locale: locale ?? "en", timeZone };
            return renderedRows(content, wholeOf(content, source), context, lookupsFor(content, source));
          },
        };
      });
  });
}
