import { hash } from "node:crypto";
import { own } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";
import { partsOf, type Schema } from "~/model/content/definitions/schema";
import { publicFields } from "~/model/content/edits/effects";
import { findPlaced, rankedSpellings } from "~/model/content/public/find-named";
import { OWNER_PAGES, PLACES } from "~/model/content/definitions/layout";
import { findField, type PublicDefinition, type Resolved } from "~/model/content/public/resolve";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import { pagesWithFields } from "./field-parts.server";
import {
  blockFields,
  narrowBlock,
  owningName,
  sharedFinder,
  sharedSpellings,
  spellingsOf,
  spellingsOfField,
} from "../storefront/narrow-block";
import type { Snapshot } from "../storefront/snapshot.server";
import type { Part, Source } from "./parts.server";
import { ifItFits } from "./rendered-rows";

export const INDEX_KEY = "index";
const BLOCK_SCOPES = [...OWNER_PAGES, "variant"];
const MAX_KNOWN = 30;

/** Hashed, so that a block can tell a private name from an unknown one without the copy holding it. */
function privateNames({ globals }: Schema): string[] {
  return globals
    .flatMap((global) => {
      const shown = publicFields({ globals: [global] });
      return partsOf(global).filter((part) => (part.kind === "field" ? !shown.includes(part) : shown.length === 0));
    })
    .flatMap((part) => rankedSpellings(part.name, part).flat())
    .map((text) => hash("sha256", text));
}

/** A few are enough for a hint, and all of them might not fit. */
function privateFieldNames(state: ShopState): string[] {
  return recordedFields(state)
    .filter((field) => BLOCK_SCOPES.includes(field.scope) && publicFields({ globals: [field] }).length === 0)
    .slice(0, MAX_KNOWN)
    .flatMap((field) => spellingsOfField(field).flat())
    .map((text) => hash("sha256", text));
}

/** The metafield that a block reads first. Its keys start with a prefix, since Liquid takes `size` and `first` for its own. */
export function indexPart(snapshot: Snapshot, state: ShopState, sources: Source[]): Part {
  const { schema } = state;
  const { content, version, referenceKeys } = snapshot;
  const parts: Record<string, object> = {};
  for (const { kind, name, ...source } of sources) {
    const definition = (
      kind === "field" ? findField(content, name) : own(content.definitions, name)
    ) as PublicDefinition;
    const global = definition.section ?? name;
    const isBadge = (definition.layout ?? definition.guess)?.startsWith("badges") === true || undefined;
    const replaces = own(content.definitions, global)?.variantReplaces;
    for (const alias of [name, ...(definition.formerNames ?? [])])
      parts[`${kind}:${alias}`] = { ...source, global, isBadge, replaces };
  }
  const referenceTo = (found: Resolved): object =>
    "field" in found ? { field: found.field } : { section: owningName(content, found) };
  const find = sharedFinder(snapshot);
  const named = sharedSpellings(snapshot).map((text) => [`=${text}`, find(text).map(referenceTo)] as const);
  const placed = PLACES.map((place) => [place, findPlaced(content, place).map(referenceTo)] as const);

  const settings = BLOCK_SCOPES.flatMap((scope) =>
    (referenceKeys[scope] ?? []).flatMap((key) => spellingsOf(snapshot, scope, key).flat()),
  );
  const referenceFields = ["", ...settings].map((setting) => {
    const { keys } = narrowBlock(snapshot, setting);
    const fields = BLOCK_SCOPES.flatMap((scope) => (keys[scope] ?? []).map((key) => [scope, ...key.split(".")]));
    return [`=${setting}`, fields] as const;
  });
  const pages = pagesWithFields(snapshot);
  const offered = [
    ...schema.globals.filter(({ name }) => own(content.definitions, name)),
    ...pages.flatMap((page) => blockFields(snapshot, page)),
  ];
  const known = [...new Set(offered.map(({ name, label }) => `${label} (${name})`))];
  const index = {
    version,
    parts,
    named: Object.fromEntries(named.filter(([, found]) => found.length > 0)),
    placed: Object.fromEntries(placed.filter(([, found]) => found.length > 0)),
    referenceFields: Object.fromEntries(referenceFields),
    known: known.slice(0, MAX_KNOWN).join(", ") + (known.length > MAX_KNOWN ? ", …" : ""),
    private: [...privateNames(schema), ...privateFieldNames(state)],
    ...(pages.length > 0 && { pagesWithFields: pages }),
  };
  return { key: INDEX_KEY, hash: versionOf(index), make: () => ifItFits(index) };
}
