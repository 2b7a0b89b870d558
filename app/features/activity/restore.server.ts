import { z } from "zod";
import { orderGlobals, orderOf } from "~/features/content/order-globals.server";
import { loadOwnerPage } from "~/features/references/owner-pages.server";
import { saveReferenceField } from "~/features/references/reference-fields.server";
import { saveReferences } from "~/features/references/save-references.server";
import { setSyntax } from "~/features/settings/syntax.server";
import { InvalidInput, NotFound } from "~/model/base/errors";
import { mapValues } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";
import { entryId, referenceFieldsIn, referenceKey } from "~/model/content/references";
import { aliasesOf } from "~/model/content/rename";
import { entryToken, rewriteEntries } from "~/model/content/rewrite";
import type { ReferenceField } from "~/model/content/schema";
import { entryLabels, hasShifted, isDead } from "~/model/content/targets";
import { db } from "~/platform/db/client.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { scopeOfId } from "~/platform/shopify/scopes.server";
import type { GlobalVersion, ReferencesVersion, SettingsVersion } from "~/projections/history/versions";
import { loadWritableState } from "~/store/edit-lock.server";
import { answerShape } from "~/store/questions.server";
import { restoreGlobal } from "./restore-global.server";

export const restoreVersionShape = z.object({ id: z.int32(), side: z.enum(["before", "after"]), answer: answerShape });

async function restoreReferences(admin: Admin, id: string, { lists, labels }: ReferencesVersion): Promise<void> {
  const state = await loadWritableState(admin);
  const scope = scopeOfId(id);
  const { lists: current, targets } = await loadOwnerPage(admin, scope, id);
  const now = entryLabels(state);
  const held = new Set(Object.values(current.value).flat().map(entryId));
  const lost = Object.values(lists)
    .flat()
    .find((entry) => !held.has(entryId(entry)) && (isDead(targets.value, entry) || hasShifted(entry, labels, now)));
  if (lost !== undefined)
    throw new InvalidInput({
      "": `“${labels[entryToken(lost)] ?? ""}” has been moved or deleted since. Restore that first, or pick the content again.`,
    });
  const value = mapValues(lists, (entries) =>
    rewriteEntries(entries, { entries: {}, names: {} }, aliasesOf(state.schema)),
  );
  await saveReferences(admin, {
    scope: scope.name,
    id,
    value,
    version: current.version,
    targetsVersion: targets.version,
  });
}

async function restoreReferenceField(admin: Admin, value: ReferenceField): Promise<void> {
  const { schema } = await loadWritableState(admin);
  const current = referenceFieldsIn(schema, value.scope).find((field) => referenceKey(field) === referenceKey(value));
  await saveReferenceField(admin, { value, version: current ? versionOf(current) : null });
}

async function restoreSettings(admin: Admin, { order, syntax }: SettingsVersion): Promise<void> {
  await setSyntax(admin, { value: syntax });
  const { value, version } = orderOf((await loadWritableState(admin)).schema);
  await orderGlobals(admin, {
    value: [...new Set([...order.filter((name) => value.includes(name)), ...value])],
    version,
  });
}

/** A restore is an ordinary save of an old version: it is checked, asked about and recorded like any other. */
export async function restoreVersion(
  admin: Admin,
  { id, side, answer }: z.infer<typeof restoreVersionShape>,
): Promise<null> {
  const entry = await db.historyEntry.findFirst({ where: { shop: admin.shop, id } });
  if (!entry?.[side]) throw new NotFound("That version is no longer kept.");
  const { kind, subject } = entry;
  const version = JSON.parse(entry[side]) as unknown;
  if (kind === "definition" || kind === "values") await restoreGlobal(admin, version as GlobalVersion, kind, answer);
  else if (kind === "references") await restoreReferences(admin, subject, version as ReferencesVersion);
  else if (kind === "settings") await restoreSettings(admin, version as SettingsVersion);
  else await restoreReferenceField(admin, version as ReferenceField);
  return null;
}
