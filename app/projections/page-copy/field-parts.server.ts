// The copy can't hold each owner's values. It holds how to print them, and the shared content that they fall back on.
import type { Json } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";
import { OWNER_PAGES } from "~/model/content/definitions/layout";
import { fieldsOf } from "~/model/content/definitions/schema";
import type { OwnDefinition, PublicContent } from "~/model/content/public/resolve";
import { isSameShape } from "~/model/content/resource-fields/fallback";
import {
  describeFields,
  labelledIn,
  publicValueOf,
  type PublicField,
} from "~/model/content/resource-fields/public-values";
import { translationLocales } from "~/model/content/translations/localize";
import { UNITS as LENGTHS } from "~/model/field-types/dimension/type";
import { UNITS as VOLUMES } from "~/model/field-types/volume/type";
import { UNITS as WEIGHTS } from "~/model/field-types/weight/type";
import { fixedWords } from "~/model/render/fixed-words";
import { asShared, renderPair } from "~/model/render/render-fields";
import { blockFields, fieldSpellings } from "../storefront/narrow-block";
import { contentIn } from "../storefront/overlays.server";
import type { Snapshot } from "../storefront/snapshot.server";
import { dateFormats } from "./date-formats";
import { hasDefault, recipeFor } from "./field-recipes";
import { FORMAT, type Part } from "./parts.server";
import { ifItFits, renderedRows } from "./rendered-rows";

const SYMBOLS = { ...LENGTHS, ...VOLUMES, ...WEIGHTS };

/** The position of one of a slot's fields, and where to look: `own`, `default`, or the key of a part with shared content. */
type Step = [field: number, source: string];

interface Language {
  locale: string;
  timeZone: string;
  shared: () => PublicContent;
}

/** The kinds of page whose block has fields to print. */
export function pagesWithFields(snapshot: Snapshot): string[] {
  return OWNER_PAGES.filter((scope) => blockFields(snapshot, scope).length > 0);
}

function sharedValueOf(field: PublicField, shared: PublicContent): Json {
  return publicValueOf(field, { tablesOf: () => [], view: () => null, excluded: [], locales: [], shared });
}

/** Nothing where it falls back on nothing, or on something empty. */
function sharedPart(field: PublicField, label: string, { locale, timeZone, shared }: Language): Part | undefined {
  const value = field.shared ? sharedValueOf(field, shared()) : null;
  if (value === null) return undefined;
  const definition = { ...(describeFields([field])[field.name] as OwnDefinition), label };
  const context = { ...fixedWords(locale), locale, timeZone };
  const extras = { hasTime: fieldsOf(field).some(({ type }) => type === "date_time") };
  return {
    key: `${versionOf([field.scope, field.name])}-${locale.toLowerCase()}`,
    hash: versionOf([FORMAT, definition, value, timeZone]),
    make: () =>
      field.kind === "section"
        ? renderedRows(...asShared(field.name, definition, value), context, extras)
        : ifItFits({ ...extras, rows: { list: [renderPair(definition, value, context)] } }),
  };
}

/** One place in the block, for the fields of one key: a variant's, its product's, or both. The first step that shows anything wins. */
function slotFor(fields: PublicField[], language: Language): { slot: object; parts: Part[] } {
  const [first, second] = fields as [PublicField, PublicField?];
  const parts = fields.map((field) => sharedPart(field, first.label, language));
  const [steps = [], inherited = []] = fields.map((field, index): Step[] => {
    const standIn = parts[index]?.key ?? (hasDefault(field) ? "default" : undefined);
    return [[index, "own"], ...(standIn ? [[index, standIn] as Step] : [])];
  });
  // As in `publicValueOf`, a variant shows its product's before what it falls back on itself.
  const ordered = steps.toSpliced(second && isSameShape(first, second) ? 1 : steps.length, 0, ...inherited);
  return {
    slot: { label: first.label, fields: fields.map((field) => recipeFor(field, first.label)), steps: ordered },
    parts: parts.filter((part) => part !== undefined),
  };
}

function partsFor(snapshot: Snapshot, scope: string, language: Language, published: string[]): Part[] {
  const { locale } = language;
  const languages = translationLocales(locale, published);
  const fields = blockFields(snapshot, scope).map((field) => labelledIn(field, languages));
  const spellings = Map.groupBy(fieldSpellings(snapshot, scope), ([, key]) => key);
  const slots = [...Map.groupBy(fields, ({ name }) => name)].map(([key, alike]) => ({
    names: (spellings.get(key) ?? []).map(([text]) => text),
    ...slotFor(alike.toReversed(), language),
  }));
  const plan = {
    slots: slots.map(({ names, slot }) => ({ names, ...slot })),
    languages: languages.map((code) => code.toLowerCase()),
    formats: { date: dateFormats(locale, false), date_time: dateFormats(locale, true) },
    symbols: SYMBOLS,
    imageService: snapshot.images?.service,
  };
  const key = `fields-${scope}-${locale.toLowerCase()}`;
  return [...slots.flatMap(({ parts }) => parts), { key, hash: versionOf(plan), make: () => ifItFits(plan) }];
}

/** The blocks never read the shop's own metafields, so those that print an owner's cropped images need a copy. */
function focalPointParts(snapshot: Snapshot): Part[] {
  const points = snapshot.images?.focalPoints;
  const fields = OWNER_PAGES.flatMap((page) => blockFields(snapshot, page)).flatMap(fieldsOf);
  return points && fields.some(({ rules }) => rules.crop)
    ? [{ key: "focal-points", hash: versionOf(points), make: () => ifItFits(points) }]
    : [];
}

/** `published` has the primary language first. */
export function fieldPartsOf(snapshot: Snapshot, published: string[], timeZone: string): Part[] {
  const inLanguages = published.flatMap((locale) => {
    let content: PublicContent | undefined;
    const language = { locale, timeZone, shared: () => (content ??= contentIn(snapshot, locale)) };
    return pagesWithFields(snapshot).flatMap((scope) => partsFor(snapshot, scope, language, published));
  });
  return [...inLanguages, ...focalPointParts(snapshot)];
}

/** How the copy's record of what it holds names a resource field, or a field in such a section. */
export function heldName(scope: string, name: string): string {
  return `${scope} ${name}`;
}

export function heldFieldNames(snapshot: Snapshot): string[] {
  return OWNER_PAGES.flatMap((page) => blockFields(snapshot, page)).flatMap((field) =>
    fieldsOf(field).map(({ name }) => heldName(field.scope, name)),
  );
}
