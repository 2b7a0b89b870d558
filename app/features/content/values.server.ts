import { dequal } from "dequal";
import { z } from "zod";
import { Conflict, NotFound, type Versioned } from "~/model/base/errors";
import { own, type Json } from "~/model/base/json";
import type { MetafieldChange } from "~/model/base/metafield";
import { versionOf } from "~/model/base/version.server";
import { essenceOf, isAlreadyStored } from "~/model/content/codec/compare-content";
import { contentChanges, rowsFor } from "~/model/content/codec/content-changes.server";
import { contentFrom, type DecodedTable, type Problem } from "~/model/content/codec/decode";
import { finishRows } from "~/model/content/codec/finish-content.server";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { contentShape, displayFlags } from "~/model/content/definitions/schema-format";
import { LAYOUTS, PLACES, withDisplay } from "~/model/content/definitions/layout";
import { decodeGlobal, schemaChanges, type ShopState } from "~/model/content/shop/shop-state";
import { aliasesOf } from "~/model/content/values/rename";
import { tablesOf, type Content, type Row } from "~/model/content/values/tables";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { commit, type Proposal } from "~/store/commit.server";
import { withAddresses } from "./addresses.server";

export interface Values extends Versioned<Content> {
  problems: Problem[];
  /** In a conflict: the definition, which may be what has changed. */
  definition?: GlobalDefinition;
}

/** What isn't given stays as it is, so that a page doesn't write back what another has changed. */
export const displayShape = z.object({
  layout: z.enum(LAYOUTS).nullable().optional(),
  ...displayFlags,
  variantReplaces: z.boolean().optional(),
  shownOn: z.partialRecord(z.enum(PLACES), z.boolean()).optional(),
});

export function displayChanges(
  state: ShopState,
  global: GlobalDefinition,
  display: z.infer<typeof displayShape> = {},
): MetafieldChange[] {
  const next = withDisplay(global, display);
  if (dequal(next, global)) return [];
  return schemaChanges(state, {
    ...state.schema,
    globals: state.schema.globals.map((other) => (other === global ? next : other)),
  });
}

export const saveValuesShape = z.object({
  name: z.string(),
  version: z.string(),
  value: contentShape,
  display: displayShape.optional(),
});

export function requireGlobal({ schema }: ShopState, name: string | undefined): GlobalDefinition {
  const global = schema.globals.find((candidate) => candidate.name === name);
  if (!global) throw new NotFound(`There is no field or section called “${name ?? ""}”. It may have been deleted.`);
  return global;
}

/** For a page that may have been opened before a rename. */
export function requireRenamedGlobal(state: ShopState, name = ""): GlobalDefinition {
  return requireGlobal(state, own(aliasesOf(state.schema), name) ?? name);
}

/** An edit is also based on what was private, and on the order of items that only their keys tell apart. */
function basisOf(tables: DecodedTable[]): unknown {
  const hasTwins = (rows: Row[]): boolean =>
    new Set(rows.map(({ values }) => JSON.stringify(values))).size < rows.length;
  const more = tables.flatMap(({ privateNames, rows }) => [
    ...privateNames,
    ...(hasTwins(rows) ? rows.flatMap(({ itemKey }) => itemKey ?? []) : []),
  ]);
  return more.length > 0 ? [essenceOf(tables), more] : essenceOf(tables);
}

export function valuesFrom(tables: DecodedTable[]): Values {
  return {
    value: contentFrom(tables),
    version: versionOf(basisOf(tables)),
    problems: tables.flatMap(({ problems }) => problems),
  };
}

/** Whether content has something under a name or in a shape that its global no longer has. */
export function isOutdated(global: GlobalDefinition, content: Content): boolean {
  const tables = tablesOf(global);
  return Object.entries(content).some(([name, rows]) => {
    const table = tables.find((candidate) => candidate.name === name);
    if (!table || (!table.repeatable && rows.length !== 1)) return true;
    const isStray = ([field, value]: [string, Json]): boolean =>
      value !== null && !table.fields.some((known) => known.name === field);
    return rows.some(({ values }) => Object.entries(values).some(isStray));
  });
}

/** It tells a save that is sent again from a conflict. */
export function isSavedAlready(tables: DecodedTable[], content: Content): boolean {
  return tables.every((stored) => isAlreadyStored(stored, finishRows(stored, rowsFor(stored, content)).rows));
}

/** Sees a valid change to a global before it is made, and may throw to stop it. */
export type Guard = (state: ShopState, global: GlobalDefinition, proposal: Proposal) => Promise<void>;

export async function saveValues(admin: Admin, input: z.infer<typeof saveValuesShape>, guard?: Guard): Promise<Values> {
  const { state: saved } = await commit(admin, async (state) => {
    const global = requireRenamedGlobal(state, input.name);
    const tables = decodeGlobal(state, global);
    const current = valuesFrom(tables);
    const conflict = new Conflict({ ...current, definition: global } as Values);
    if (isOutdated(global, input.value)) throw conflict;
    const content = await withAddresses(admin, tables, input.value);
    if (current.version === input.version) {
      const changes = [
        ...(await withRendering(admin.shop, () => contentChanges(tables, content))),
        ...displayChanges(state, global, input.display),
      ];
      if (changes.length > 0) await guard?.(state, global, { changes });
      return { changes };
    }
    if (await withRendering(admin.shop, () => isSavedAlready(tables, content)))
      return { changes: displayChanges(state, global, input.display) };
    throw conflict;
  });
  return valuesFrom(decodeGlobal(saved, requireRenamedGlobal(saved, input.name)));
}
