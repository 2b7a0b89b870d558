import { mapValues } from "~/model/base/json";
import { fieldsOf, isPrivateIn } from "~/model/content/definitions/schema";
import { afterStep } from "~/model/content/layers/course.server";
import { everydayOf, shownOf } from "~/model/content/layers/layers.server";
import { allButIn, wholeOf } from "~/model/content/references/all-but";
import { Pins } from "~/model/content/references/pins";
import { readReferences } from "~/model/content/references/references";
import { RuleBook } from "~/model/content/rules/rules";
import { schedulesOf, stepsOf } from "~/model/content/schedules/schedules";
import { focalPointsOf, imageServiceOf } from "~/model/content/shop/image-settings";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { translationsOf } from "~/model/content/translations/translations";
import { rowId } from "~/model/content/values/tables";

export const PRODUCTS = ["green-tea", "plain-mug", "earl-grey"];
export const LOCALES = ["fr", "de"];
export const PICKS = "custom.picks";
/** It is spelled as typed texts are, since a rule may match it against a cell. */
export const TAG = "t0x";
/** Few, so that one is soon used again for something else. */
export const PREFIXES = ["a:", "b:", "Has "];

/** What Shopify holds. `owners` has each product's reference field, and `tagged` those that the rules match. */
export interface Snapshot {
  state: ShopState;
  owners: Record<string, object | undefined>;
  tagged: Set<string>;
  /** By product, its own content. */
  own?: Record<string, ShopState>;
  /** By place, each review and each rating. */
  reviews?: Record<string, string>;
  /** By the number in an image's id, its name, which is the same in a copy. */
  files?: Record<string, string>;
  /** The customer fields, where a customer is signed in. */
  account?: Record<string, string>[];
}

export const factsOf = (isTagged: boolean) => ({
  tag: isTagged ? [TAG] : [],
  productType: [],
  vendor: [],
  collection: [],
  category: [],
});

/** What a product's field holds once the rules and the mending of positions have caught up. */
export function settled(
  { state, owners, tagged }: Snapshot,
  product: string,
  book = new RuleBook(state),
  pins = new Pins(state),
) {
  const stored = pins.pinStored(owners[product]);
  const [change] = book.changesFor(factsOf(tagged.has(product)), new Map(stored ? [[PICKS, stored]] : []));
  const value = change ? pins.pinStored(change.after) : stored;
  return value ? { namespace: "custom", key: "picks", compareDigest: "", ...value } : undefined;
}

/** Labels are unique and never change, so they say what a thing is without the app's own ids. */
function productFacts({ state }: Snapshot, stored, pins: Pins) {
  const labels = new Map(state.schema.globals.map(({ name, label }) => [name, label]));
  const spell = (reference) => {
    const [name, row] = pins.targetOf(reference).split(" ")[1].split("/");
    const isThere = labels.has(name) && (row === undefined || pins.tableOf(name)?.positions.has(row));
    return isThere ? [`${labels.get(name)}/${row ?? "*"}`] : [];
  };
  const listings = allButIn(stored?.value).filter((own) => pins.tableOf(Object.values(wholeOf(own))[0]));
  const references = readReferences(stored) ?? [];
  const members = new Set(listings.flatMap((own) => [...pins.membersOf(own, references).values()]));
  const allBut = listings.flatMap((own) => {
    const keys = own.keys.filter((key) => pins.rowsOf(wholeOf(own)).has(key));
    return spell(wholeOf(own)).map((whole) => [whole, ...keys.toSorted()].join("-"));
  });
  return [...references.filter((reference) => !members.has(reference)).flatMap(spell), ...allBut].sort().join(" ");
}

/** Everything that shoppers and the editor can see, as a text for each place. */
export function viewOf(snapshot: Snapshot): Map<string, string> {
  const { state } = snapshot;
  const view = new Map(Object.entries(snapshot.reviews ?? {}));
  addContent(view, state);
  for (const [product, content] of Object.entries(snapshot.own ?? {})) addContent(view, content, product);
  for (const { label, key: name, type, customerAccount: access, stored, seen } of snapshot.account ?? [])
    for (const [fact, text] of Object.entries({ name, type, access, stored, seen }))
      if (text) view.set(`${label} ${fact}`, text);
  const [book, pins] = [new RuleBook(state), new Pins(state)];
  for (const product of PRODUCTS)
    view.set(`product ${product}`, productFacts(snapshot, settled(snapshot, product, book, pins), pins));
  for (const { label, enabled } of state.schema.rules ?? []) view.set(`rule ${label}`, String(enabled));
  for (const { label, status } of schedulesOf(state)) view.set(`schedule ${label}`, status);
  const service = imageServiceOf(state);
  if (service) view.set("image service", service.account);
  for (const [file, { x, y }] of Object.entries(focalPointsOf(state)))
    view.set(`point ${snapshot.files[file]}`, `${x} ${y}`);
  return view;
}

/** The shop's content, or one product's, whose rows go by their positions. */
function addContent(view: Map<string, unknown>, state: ShopState, product?: string) {
  for (const global of state.schema.globals) {
    const { label, name, layout, repeatable, shownOn, variantReplaces } = global;
    view.set(`${label} settings`, JSON.stringify([layout, repeatable, global.private, shownOn, variantReplaces]));
    if (global.mirror) view.set(`${label} mirror`, "on");
    if (global.mirroredAs) view.set(`${label} type`, `${global.mirroredAs.type} ${global.mirroredAs.key}`);
    if (global.tagPrefix) view.set(`${label} tags`, global.tagPrefix);
    view.set(`${label} name`, [name, ...fieldsOf(global).map((field) => field.name)].join());
    for (const { table, rows } of decodeGlobal(state, global)) {
      if (table.repeatable && !product) view.set(`${label} rows`, rows.map(rowId).join());
      for (const field of table.fields) {
        view.set(
          `${label} ${field.label} definition`,
          JSON.stringify([field.type, field.required, isPrivateIn(global, field)]),
        );
        for (const [index, row] of rows.entries()) {
          const place = `${label} ${field.label} ${product ? `${product}#${index}` : rowId(row)}`;
          if (row.values[field.name] !== null) view.set(`${place} en`, row.values[field.name]);
          for (const locale of LOCALES) {
            const translation = translationsOf(state, name, locale)[field.name]?.[rowId(row)];
            if (translation?.type === field.type) view.set(`${place} ${locale}`, translation.value);
          }
        }
      }
    }
  }
}

/** The shop once the end of every live schedule has come. */
export function afterAllEnds(snapshot: Snapshot): Snapshot {
  let { state } = snapshot;
  for (const step of stepsOf(state).filter(({ kind }) => kind === "end"))
    state = shownOf(afterStep(everydayOf(state), step, step.at));
  return { ...snapshot, state, own: snapshot.own && mapValues(snapshot.own, (content) => everydayOf(content)) };
}

export function differences(before: Map<string, string>, after: Map<string, string>) {
  return [...new Set([...before.keys(), ...after.keys()])].filter((place) => before.get(place) !== after.get(place));
}

/** The texts that anyone can read. */
export function publicTexts(view: Map<string, string>) {
  const isPublic = (place: string) => view.get(`${place.split(" ", 2).join(" ")} definition`)?.endsWith("false]");
  return [...view]
    .filter(([place]) => place.endsWith(" seen") || (/ (en|fr|de)$/.test(place) && isPublic(place)))
    .map(([, text]) => text);
}
