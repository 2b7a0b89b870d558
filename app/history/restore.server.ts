import { z } from "zod";
import { answerShape } from "~/changes/questions.server";
import { db } from "~/db/client.server";
import { loadWritableState } from "~/globals/edit-shop.server";
import { orderGlobals, orderOf } from "~/globals/order-globals.server";
import { InvalidInput, NotFound } from "~/model/errors";
import { entryId, referenceFieldsIn, referenceKey } from "~/model/references";
import { aliasesOf } from "~/model/rename";
import { entryToken, rewriteEntries } from "~/model/rewrite";
import { mapValues } from "~/model/json";
import type { ReferenceField } from "~/model/schema";
import { loadOwnerPage } from "~/references/owner-pages.server";
import { saveReferenceField } from "~/references/reference-fields.server";
import { saveReferences } from "~/references/save-references.server";
import { entryLabels, hasShifted, isDead } from "~/references/targets";
import { setSyntax } from "~/settings/syntax.server";
import type { Admin } from "~/shopify/gateway.server";
import { scopeOfId } from "~/shopify/scopes.server";
import { versionOf } from "~/version.server";
import { restoreGlobal } from "./restore-global.server";
import type { GlobalVersion, ReferencesVersion, SettingsVersion } from "./versions";

export const restoreVersionShape = z.object({ id: z.int32(), side: z.enum(["before", "after"]), answer: answerShape });

async function restoreReferences(admin: Admin, id: string, { lists, labels }: ReferencesVersion): Promise<void> {
  const [state, scope] = [await loadWritableState(admin), scopeOfId(id)];
  const { lists: current, targets } = await loadOwnerPage(admin, scope, id);
  const [now, held] = [entryLabels(state), new Set(Object.values(current.value).flat().map(entryId))];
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
  const [{ kind, subject }, version] = [entry, JSON.parse(entry[side]) as unknown];
  if (kind === "definition" || kind === "values") await restoreGlobal(admin, version as GlobalVersion, kind, answer);
  else if (kind === "references") await restoreReferences(admin, subject, version as ReferencesVersion);
  else if (kind === "settings") await restoreSettings(admin, version as SettingsVersion);
  else await restoreReferenceField(admin, version as ReferenceField);
  return null;
}
