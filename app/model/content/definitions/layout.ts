import { fieldsOf, type Display, type GlobalDefinition } from "./schema";

/** What follows an underscore only changes the styles. */
export const LAYOUT_LABELS = {
  badges: "Badges",
  badges_filled: "Badges, filled",
  badges_stacked: "Badges, icon above text",
  accordion: "Accordion",
  accordion_plus: "Accordion with plus signs",
  tabs: "Tabs",
  cards: "Cards",
  list: "List of labels and values",
  table: "Table",
  downloads: "Downloads",
  plain: "Plain",
};
export type Layout = keyof typeof LAYOUT_LABELS;
export const LAYOUTS = Object.keys(LAYOUT_LABELS) as [Layout, ...Layout[]];

/** Where shared content can show without being added to anything. All but the bar are Shopify's types of page. */
export const PLACE_LABELS = {
  bar: "The announcement bar",
  index: "The home page",
  product: "Every product's page",
  collection: "Every collection's page",
  page: "Every page, such as About us",
  blog: "Every blog",
  article: "Every article",
};
export type Place = keyof typeof PLACE_LABELS;
export const PLACES = Object.keys(PLACE_LABELS) as [Place, ...Place[]];

/** The types of page that belong to one resource, named as its scope is. */
export const OWNER_PAGES = ["product", "collection", "page", "blog", "article"] as const;
export type OwnerPage = (typeof OWNER_PAGES)[number];

export const DISPLAY_FLAGS = ["dialog", "drawer", "firstOpen", "units", "faq", "variantReplaces"] as const;
export type DisplayFlag = (typeof DISPLAY_FLAGS)[number];

const LONG_TYPES = ["multiline", "rich_text", "markdown", "html"];

/** What suits its fields as they are now. */
export function fittingLayout(global: GlobalDefinition): Layout {
  const fields = fieldsOf(global).filter((field) => !field.private && field.type !== "countries");
  const has = (...types: string[]): boolean => fields.some(({ type }) => types.includes(type));
  // By the name that it was made with, so that no rename changes the storefront.
  const isCalled = (pattern: RegExp): boolean => pattern.test(global.formerNames?.[0] ?? global.name);
  if (global.kind === "field" || !global.repeatable || has("table")) return "plain";
  if (isCalled(/badge|feature/i) && has("text")) return "badges";
  if (has("media")) return fields.length === 2 && has("text") ? "badges" : "cards";
  if (!has(...LONG_TYPES)) return isCalled(/faq|question/i) ? "accordion" : fields.length > 1 ? "table" : "badges";
  return !has("text", "multi_language") ? "plain" : fields.length === 2 ? "accordion" : "cards";
}

export function knownLayout(name: string | undefined): Layout | undefined {
  return LAYOUTS.find((known) => known === name);
}

/** The layout that it has while none is chosen. */
export function guessLayout(global: GlobalDefinition): Layout {
  return knownLayout(global.keptLayout) ?? fittingLayout(global);
}

export function layoutOf(global: GlobalDefinition): Layout {
  return knownLayout(global.layout) ?? guessLayout(global);
}

/** How blocks show a global, unless their settings say otherwise. */
export function displayOf(global: GlobalDefinition): Display & { guess?: Layout } {
  const layout = knownLayout(global.layout);
  const guess = guessLayout(global);
  return {
    ...(layout ? { layout } : guess !== "plain" && { guess }),
    ...Object.fromEntries(DISPLAY_FLAGS.filter((flag) => global[flag]).map((flag) => [flag, true])),
    ...(global.shownOn?.length && { shownOn: global.shownOn }),
  };
}

/** A null layout is guessed. */
export type DisplayEdits = { layout?: Layout | null; shownOn?: Partial<Record<Place, boolean>> } & Partial<
  Record<DisplayFlag, boolean>
>;

/** What isn't given stays as it is. What is off isn't stored. */
export function withDisplay<Global extends GlobalDefinition>(
  global: Global,
  { shownOn = {}, ...edits }: DisplayEdits,
): Global {
  const places = Object.entries({
    ...Object.fromEntries((global.shownOn ?? []).map((place) => [place, true])),
    ...shownOn,
  });
  const shown = places.flatMap(([place, isShown]) => (isShown ? place : []));
  const all = Object.entries<unknown>({ ...global, ...edits, shownOn: shown.length > 0 && shown });
  return Object.fromEntries(
    all.filter(([key, value]) => !(key in edits || key === "shownOn") || value),
  ) as unknown as Global;
}
