import { InvalidInput, NotFound } from "~/model/base/errors";
import { fullKey } from "~/model/base/metafield";
import { checkName } from "~/model/base/names";
import { aliasesOf, renameInSchema } from "~/model/content/values/rename";
import { findOwningGlobal, GLOBALS_NAMESPACE, ITEM_KEYS_NAMESPACE } from "~/model/content/definitions/schema";
import { deletionsOf, schemaChanges, storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import type { MetafieldDefinition } from "~/platform/shopify/metafields/metafield-definitions.server";
import { commit, NO_CHANGE } from "~/store/commit.server";
import { definitionsForGlobal, findClashes } from "~/store/definitions.server";

export interface Renaming {
  from: string;
  to: string;
}

export function isRenamed({ schema }: ShopState, { from, to }: Renaming): boolean {
  return aliasesOf(schema)[from] === to;
}

function definitionsUnder(state: ShopState, name: string, key: string): MetafieldDefinition[] {
  const global = findOwningGlobal(state.schema.globals, name);
  return (global ? definitionsForGlobal(state, global) : [])
    .filter((definition) => definition.key === name)
    .map((definition) => ({ ...definition, key }));
}

export async function requireRenamable(admin: Admin, state: ShopState, { from, to }: Renaming): Promise<void> {
  const { globals } = state.schema;
  if (!findOwningGlobal(globals, from)) throw new NotFound(`There is no field or section called “${from}”.`);
  const fault =
    checkName(to) ??
    (findOwningGlobal(globals, to) && `A field or section is called “${to}” already. Choose a different name.`) ??
    (storedGlobal(state, to) && `The shop metafield globals.${to} already holds something. Choose another name.`);
  if (fault) throw new InvalidInput({ to: fault });
  const [clash] = await findClashes(admin, { before: [], after: definitionsUnder(state, from, to) });
  if (clash)
    throw new InvalidInput({
      to: `The shop metafield globals.${to} is already defined as ${clash.type}. Choose another name.`,
    });
}

/** The new name and its value appear in one write. The old metafield stays for Liquid that follows old references. */
export async function moveToNewName(admin: Admin, renaming: Renaming): Promise<void> {
  const { from, to } = renaming;
  await commit(admin, async (state) => {
    if (isRenamed(state, renaming)) return NO_CHANGE;
    await requireRenamable(admin, state, renaming);
    const copy = [GLOBALS_NAMESPACE, ITEM_KEYS_NAMESPACE].flatMap((namespace) => {
      const stored = state.metafields.get(fullKey({ namespace, key: from }));
      const compareDigest = state.metafields.get(fullKey({ namespace, key: to }))?.compareDigest ?? null;
      return stored
        ? [
            { ...stored, errorPath: "" },
            { ...stored, key: to, compareDigest, errorPath: "" },
          ]
        : [];
    });
    return {
      changes: [...schemaChanges(state, renameInSchema(state.schema, from, to)), ...copy],
      definitions: { before: [], after: definitionsUnder(state, from, to) },
    };
  });
}

export async function dropFormerMetafield(admin: Admin, renaming: Renaming): Promise<void> {
  await commit(admin, (state) => {
    if (!isRenamed(state, renaming)) return NO_CHANGE;
    const before = definitionsUnder(state, renaming.to, renaming.from);
    return { changes: deletionsOf(state, [renaming.from]), definitions: { before, after: [] } };
  });
}
