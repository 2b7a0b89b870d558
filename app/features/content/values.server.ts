import { z } from "zod";
import { Conflict, NotFound, requireNoErrors, type Versioned } from "~/model/base/errors";
import { own } from "~/model/base/json";
import type { MetafieldChange } from "~/model/base/metafield";
import { versionOf } from "~/model/base/version.server";
import { essenceOf, isAlreadyStored } from "~/model/content/compare-content";
import { contentFrom, type DecodedTable, type Problem } from "~/model/content/decode";
import { encodeTable } from "~/model/content/encode";
import { finishRows } from "~/model/content/finish-content.server";
import { fieldsOf, type GlobalDefinition } from "~/model/content/schema";
import { contentShape } from "~/model/content/schema-format";
import { decodeGlobal, type ShopState } from "~/model/content/shop-state";
import { cellPath, type Content, type Row } from "~/model/content/tables";
import type { Admin } from "~/platform/shopify/gateway.server";
import { commit, NO_CHANGE } from "~/store/commit.server";

export interface Values extends Versioned<Content> {
  problems: Problem[];
}

export const saveValuesShape = z.object({
  name: z.string(),
  version: z.string(),
  value: contentShape,
});

export function requireGlobal({ schema }: ShopState, name: string | undefined): GlobalDefinition {
  const global = schema.globals.find((candidate) => candidate.name === name);
  if (!global) throw new NotFound(`There is no field or section called “${name ?? ""}”. It may have been deleted.`);
  return global;
}

export function valuesFrom(tables: DecodedTable[]): Values {
  return {
    value: contentFrom(tables),
    version: versionOf(essenceOf(tables)),
    problems: tables.flatMap(({ problems }) => problems),
  };
}

/** A table that `content` leaves out stays as it is. */
export function contentChanges(tables: DecodedTable[], content: Content): MetafieldChange[] {
  const encoded = tables.map((stored) => {
    const finished = finishRows(stored, rowsFor(stored, content));
    const { changes, errors } = encodeTable(stored, finished.rows);
    return { changes, errors: { ...errors, ...finished.errors } };
  });
  requireNoErrors(Object.fromEntries(encoded.flatMap(({ errors }) => Object.entries(errors))));
  return encoded.flatMap(({ changes }) => changes);
}

function rowsFor({ table, rows }: DecodedTable, content: Content): Row[] {
  return own(content, table.name) ?? rows;
}

/** What was typed for a field that has been deleted since must not vanish behind a "Saved". */
function requireKnownFields(global: GlobalDefinition, content: Content): void {
  const names = new Set(fieldsOf(global).map(({ name }) => name));
  const strays = Object.values(content)
    .flat()
    .flatMap(({ key, values }) =>
      Object.keys(values)
        .filter((name) => !names.has(name) && values[name] !== null)
        .map((name) => cellPath({ name }, { key })),
    );
  requireNoErrors(
    Object.fromEntries(strays.map((path) => [path, "This field has been deleted. Clear it to save the rest."])),
  );
}

/** Sees a valid change to a global before it is made, and may throw to stop it. */
export type Guard = (state: ShopState, global: GlobalDefinition) => Promise<void>;

export async function saveValues(admin: Admin, input: z.infer<typeof saveValuesShape>, guard?: Guard): Promise<Values> {
  const { state: saved } = await commit(admin, async (state) => {
    const global = requireGlobal(state, input.name);
    const tables = decodeGlobal(state, global);
    const current = valuesFrom(tables);
    if (current.version === input.version) {
      requireKnownFields(global, input.value);
      const changes = contentChanges(tables, input.value);
      if (changes.length > 0) await guard?.(state, global);
      return { changes };
    }
    if (tables.every((stored) => isAlreadyStored(stored, finishRows(stored, rowsFor(stored, input.value)).rows)))
      return NO_CHANGE;
    throw new Conflict(current);
  });
  return valuesFrom(decodeGlobal(saved, requireGlobal(saved, input.name)));
}
