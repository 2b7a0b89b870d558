import { mapValues, own, type Json } from "~/model/base/json";
import { fullKey, type Metafield } from "~/model/base/metafield";
import { versionOf } from "~/model/base/version.server";
import { metafieldsNamed } from "~/model/content/codec/item-keys";
import { fieldsOf, namesOf } from "~/model/content/definitions/schema";
import type { CellView } from "~/model/content/public/public-content";
import { publicView } from "~/model/content/public/public-view.server";
import { findField, type PublicContent, type PublicDefinition } from "~/model/content/public/resolve";
import type { ShopState } from "~/model/content/shop/shop-state";
import { localesFor, localize, translationLocales } from "~/model/content/translations/localize";
import {
  HEADING_ROW,
  translatedValue,
  translationOf,
  type TranslatableText,
  type Translations,
} from "~/model/content/translations/translatable-texts";
import { storedTranslations, textsOf, translationsOf } from "~/model/content/translations/translations";
import type { Snapshot } from "./snapshot.server";

/** What one language changes in one global's public content. */
export interface Overlay {
  /** Of the rest. */
  hash: string;
  /** By field and then by the row's position. */
  cells: Record<string, Record<number, Json>>;
  labels: Record<string, string>;
  heading?: string;
}

/** By locale, and then by global. Only published languages and public fields are in it. */
export type Overlays = Record<string, Record<string, Overlay>>;

/** What each overlay was built from. */
const sources = new WeakMap<Overlay, string>();
const hashes = new WeakMap<Metafield, string>();

function hashOf(metafield: Metafield | undefined): string {
  if (!metafield) return "";
  if (!hashes.has(metafield)) hashes.set(metafield, metafield.compareDigest || versionOf(metafield.value));
  return hashes.get(metafield) ?? "";
}

function overlayOf(texts: TranslatableText[], translations: Translations, view: CellView): Overlay {
  const cells = new Map<string, Record<number, Json>>();
  const labels = new Map<string, string>();
  let heading: string | undefined;
  for (const text of texts) {
    const translation = !text.field.private && text.original !== null && translationOf(translations, text);
    if (!translation) continue;
    if (text.place) {
      const column = cells.get(text.name) ?? {};
      column[text.place.index] = view(text.field, translatedValue(text, translation.value));
      cells.set(text.name, column);
    } else if (text.row === HEADING_ROW) heading = translation.value as string;
    else labels.set(text.name, translation.value as string);
  }
  const overlay = { cells: Object.fromEntries(cells), labels: Object.fromEntries(labels), heading };
  return { hash: versionOf(overlay), ...overlay };
}

/** Those of `earlier` whose sources are unchanged are kept, so a save in one language builds one. */
export function buildOverlays(
  state: ShopState,
  { targets, locales, images }: Pick<Snapshot, "targets" | "locales" | "images">,
  earlier?: Overlays,
): Overlays | undefined {
  const view = publicView({ targets, locales, images });
  const overlays: Overlays = {};
  for (const global of state.schema.globals.filter((candidate) => !candidate.private)) {
    const stored = locales.slice(1).flatMap((locale) => {
      const metafield = storedTranslations(state, global.name, locale);
      return metafield ? { locale, metafield } : [];
    });
    if (stored.length === 0) continue;
    const originals = namesOf(global)
      .flatMap(metafieldsNamed)
      .map((name) => hashOf(state.metafields.get(fullKey(name))));
    const base = versionOf([
      global,
      originals,
      fieldsOf(global).some(({ type }) => type === "media") && [targets, images],
    ]);
    let texts: TranslatableText[] | undefined;
    for (const { locale, metafield } of stored) {
      const source = `${base} ${hashOf(metafield)}`;
      const known = own(own(earlier, locale), global.name);
      const overlay =
        known && sources.get(known) === source
          ? known
          : overlayOf((texts ??= textsOf(state, global)), translationsOf(state, global.name, locale), view);
      sources.set(overlay, source);
      if (overlay.heading ?? Object.keys({ ...overlay.cells, ...overlay.labels }).length > 0)
        (overlays[locale] ??= {})[global.name] = overlay;
    }
  }
  return Object.keys(overlays).length > 0 ? overlays : undefined;
}

/** The overlays that a page in a language shows, the closest first. */
export function overlaysFor({ overlays, locales }: Snapshot, asked: string | undefined): Overlays[string][] {
  return translationLocales(asked, locales)
    .map((locale) => own(overlays, locale))
    .filter((found) => found !== undefined);
}

function withOverlays(content: PublicContent, overlays: Overlays[string]): PublicContent {
  const all = Object.values(overlays);
  const cells = new Map(all.flatMap((overlay) => Object.entries(overlay.cells)));
  const labels = new Map(all.flatMap((overlay) => Object.entries(overlay.labels)));
  const valuesAt = (values: Record<string, Json>, index: number): Record<string, Json> =>
    mapValues(values, (value, name) => {
      const column = cells.get(name);
      if (!column) return value;
      const isList = findField(content, name)?.repeatable && Array.isArray(value);
      return isList ? value.map((item, position) => column[position] ?? item) : (column[index] ?? value);
    });
  const relabel = (definition: PublicDefinition, name: string): PublicDefinition => {
    const label = definition.type === "section" ? own(overlays, name)?.heading : labels.get(name);
    return {
      ...definition,
      ...(label && { label, originalLabel: definition.originalLabel ?? definition.label }),
      ...(definition.field && { field: relabel(definition.field, name) }),
    };
  };
  return {
    fields: valuesAt(content.fields, 0),
    sections: mapValues(content.sections, (rows, name) =>
      own(overlays, name) ? rows.map((row) => ({ ...row, values: valuesAt(row.values, row.index) })) : rows,
    ),
    definitions: mapValues(content.definitions, relabel),
  };
}

/** Cell by cell, `fr-CA` falls back to `fr` and then to the original. */
export function contentIn(snapshot: Snapshot, asked: string | undefined): PublicContent {
  return overlaysFor(snapshot, asked).reduceRight(
    withOverlays,
    localize(snapshot.content, localesFor(asked, snapshot.locales)),
  );
}

/** Gives the content without the cells of a global that a language replaces. Languages that replace the same share it. */
export function uncoveredFinder(snapshot: Snapshot): (global: string, asked: string | undefined) => PublicContent {
  const known = new Map<string, PublicContent>();
  return (global, asked) => {
    const overlays = overlaysFor(snapshot, asked).flatMap((byGlobal) => own(byGlobal, global) ?? []);
    const key =
      global +
      overlays.map(({ cells }) => Object.entries(cells).map(([name, column]) => [name, Object.keys(column)])).join(" ");
    const blanked = (content: PublicContent, { cells }: Overlay): PublicContent =>
      withOverlays(content, {
        [global]: { hash: "", labels: {}, cells: mapValues(cells, (column) => mapValues(column, () => "")) },
      });
    const content = known.get(key) ?? overlays.reduce(blanked, snapshot.content);
    known.set(key, content);
    return content;
  };
}
