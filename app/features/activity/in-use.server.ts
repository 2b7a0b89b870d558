import { tryWork, type Work } from "~/features/content/changes/work.server";
import { findById, idOf } from "~/model/content/definitions/ids";
import {
  fieldsOf,
  hasMatch,
  namesakeOf,
  namesOf,
  type GlobalDefinition,
  type ReferenceField,
} from "~/model/content/definitions/schema";
import { isOfValues, type DefinitionEdit, type ShopEdit } from "~/model/content/edits/edit";
import type { Obstacle } from "~/model/content/edits/outcome";
import { everydayOf } from "~/model/content/layers/layers.server";
import { Pins, referencesToField } from "~/model/content/references/pins";
import { referenceKey } from "~/model/content/references/references";
import { referenceToken } from "~/model/content/references/rewrite-references";
import { rulesOf } from "~/model/content/rules/rules";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { tableIdOf } from "~/model/content/values/content-edit";
import { tablesOf, type Table } from "~/model/content/values/tables";
import { db } from "~/platform/db/client.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { findScope } from "~/platform/shopify/resources/scopes.server";
import type { LoggedChange } from "~/projections/history/log.server";
import { requireCurrentIndex } from "~/projections/usage/index-status.server";
import { nameToken, rowTokens, ruleToken } from "~/projections/usage/tokens";
import { isReferenceFieldFilled, UsageIndex } from "~/projections/usage/usage-queries.server";

/** The tokens of the references that an edit would break. */
function tokenFinder(state: ShopState): (edit: ShopEdit) => string[] {
  const pins = new Pins(state);
  return (edit) => {
    if (edit.kind === "row" && !edit.to) {
      const { decoded, positions } =
        pins.tableOf(tablesIn(state).find(({ id }) => id === tableIdOf(edit))?.name ?? "") ?? {};
      const index = positions?.get(edit.row) ?? -1;
      const row = decoded?.rows[index];
      return decoded && row ? rowTokens(decoded.table, row, index) : [];
    }
    if (!isOfValues(edit) || edit.to || edit.kept) return [];
    const global = findById(state.schema.globals, edit.section ?? edit.id);
    const part = global && edit.section ? findById(fieldsOf(global), edit.id) : global;
    if (!global || !part) return [];
    return part === namesakeOf(global)
      ? referencesToField(decodeGlobal(state, global), part.name).map((reference) => referenceToken(reference))
      : [nameToken(part.name)];
  };
}

function tablesIn({ schema }: ShopState): Table[] {
  return schema.globals.flatMap(tablesOf);
}

/** Whether an owner points at one of these, and will go on doing so after the change has been taken back. */
async function isStillUsed(
  shop: string,
  tokens: string[],
  { id }: LoggedChange,
  goingRules: string[],
): Promise<boolean> {
  const found = await db.$queryRaw<unknown[]>`
    SELECT 1 FROM "Usage" u WHERE shop = ${shop} AND token IN (SELECT json_array_elements_text(${JSON.stringify(tokens)}::text::json))
    AND "ownerId" NOT IN (SELECT "ownerId" FROM "JobItem" WHERE shop = ${shop} AND "jobId" = ${id} AND status = 'done' AND NOT "isValue")
    AND "ownerId" NOT IN (SELECT "ownerId" FROM "Usage" WHERE shop = ${shop}
      AND token IN (SELECT json_array_elements_text(${JSON.stringify(goingRules.map(ruleToken))}::text::json)))
    LIMIT 1`;
  return found.length > 0;
}

/** Whether a later change, by hand or by a job, has put something in a reference field. Rules are asked about apart. */
async function isWrittenSince(shop: string, { number }: LoggedChange, field: ReferenceField): Promise<boolean> {
  const key = referenceKey(field);
  const later = { shop, id: { gt: number } };
  const byHand = { ...later, kind: "references", edits: { contains: JSON.stringify(key) } };
  if ((await db.historyEntry.count({ where: byHand })) > 0) return true;
  const jobs = await db.historyEntry.findMany({ where: { ...later, kind: "job" }, select: { changeId: true } });
  const job = { id: { in: jobs.map(({ changeId }) => changeId) }, kind: { not: "rules" } };
  const ownerId = { startsWith: `gid://shopify/${findScope(field.scope)?.typeName ?? ""}/` };
  return (await db.jobItem.count({ where: { shop, key, ownerId, status: "done", job }, take: 1 })) > 0;
}

/**
 * What a change added stays once something else points at it. References that the change itself made, by its job or
 * through its rules, don't keep it: they go with it.
 */
export async function withoutBreaking(
  admin: Admin,
  state: ShopState,
  change: LoggedChange,
  work: Work,
  known: Map<ShopEdit, Obstacle>,
): Promise<Work> {
  const { shop } = admin;
  const basis = work.isOfShown ? state : everydayOf(state);
  const tokensOfEdit = tokenFinder(basis);
  const removals = work.edits
    .map((edit) => ({ edit, tokens: tokensOfEdit(edit) }))
    .filter(({ tokens }) => tokens.length > 0);
  const barred = new Map(known);
  const asWork = (): Work => ({
    ...work,
    barred: [...barred].map(([edit, obstacle]) => [work.edits.indexOf(edit), obstacle]),
  });
  const fields = work.edits.filter(
    (edit): edit is DefinitionEdit => edit.kind === "definition" && edit.of === "referenceField" && !edit.to,
  );
  if (removals.length + fields.length === 0) return asWork();

  await requireCurrentIndex(admin, state, { trustsLastScan: true });
  const { after } = await tryWork(admin, state, asWork());
  const index = (await UsageIndex.load(shop)).withRules(after.schema);
  const goingRules = rulesOf(state.schema)
    .filter((rule) => !findById(after.schema.rules, idOf(rule)))
    .map(({ name }) => name);
  // A rule that goes by a column gave a row only because it was there, and takes it off again.
  const following = rulesOf(state.schema).flatMap(({ name, entries }) => (entries.some(hasMatch) ? name : []));
  // What an Undo brought back may have its old references. Those alone don't keep it from going again.
  const later = { shop, id: { gt: change.number }, kind: { in: ["references", "job"] } };
  const mayBeUsedSince = change.leading.reverses === null || (await db.historyEntry.count({ where: later })) > 0;
  const going: string[] = [];
  for (const { edit, tokens } of mayBeUsedSince ? removals.filter((each) => index.isUsed(each.tokens)) : []) {
    if (index.rulesUsing(tokens).length > 0 || (await isStillUsed(shop, tokens, change, [...goingRules, ...following])))
      barred.set(edit, { reason: "in-use" });
    else if (edit.kind === "definition") going.push(...namesOf(edit.from?.value as GlobalDefinition));
  }
  // What an adoption took over works without the app, whatever has been put in it since.
  const isAdoption = change.records.some(({ summary }) => summary.adopted);
  for (const edit of fields) {
    const field = edit.from?.value as ReferenceField;
    const isRuled = rulesOf(after.schema).some(
      (rule) => field.scope === "product" && rule.field === referenceKey(field),
    );
    const isOwn =
      change.job !== undefined || goingRules.length > 0 || change.records.some(({ kind }) => kind === "definition");
    const isFilled =
      !isOwn && !isAdoption && mayBeUsedSince && (await isReferenceFieldFilled(shop, field.scope, referenceKey(field)));
    const isKept = field.targets.some((name) =>
      removals.some(({ edit: other, tokens }) => barred.has(other) && tokens.includes(nameToken(name))),
    );
    const isFilledSince = isOwn && !isAdoption && (await isWrittenSince(shop, change, field));
    if (isRuled || isFilled || isKept || isFilledSince) barred.set(edit, { reason: "in-use" });
  }
  return {
    ...asWork(),
    ...(going.length > 0 && { rewrite: { entries: {}, names: Object.fromEntries(going.map((name) => [name, null])) } }),
  };
}
