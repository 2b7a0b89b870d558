// Taking back the values that a job wrote to many owners.
import type { EditJob } from "~/features/content/changes/edit-job.server";
import { InvalidInput } from "~/model/base/errors";
import type { Conversion } from "~/model/base/interruptions";
import { splitKey, type Metafields } from "~/model/base/metafield";
import {
  definedTypeOf,
  fieldsOf,
  LAYERS_NAMESPACE,
  partsOf,
  type ResourceField,
} from "~/model/content/definitions/schema";
import { apply } from "~/model/content/edits/apply.server";
import { editDescriber, globalOfEdit } from "~/model/content/edits/describe-edit";
import { diffContent } from "~/model/content/edits/diff";
import { invert, isTableEdit, type OwnEdit } from "~/model/content/edits/edit";
import { everydayOf } from "~/model/content/layers/layers.server";
import { ownEditsBetween } from "~/model/content/resource-fields/own-edits.server";
import { isInternalKey, metafieldKeysOf, ownerState } from "~/model/content/resource-fields/owner-state";
import { changesBetween } from "~/model/content/shop/changes-between";
import type { ShopState } from "~/model/content/shop/shop-state";
import { otherLocales } from "~/model/content/translations/localize";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadScopeFields, type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { withTranslations } from "~/platform/shopify/metafields/read-translations.server";
import { findOwnersById, summarizeOwners, type OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { scopeOfId, type Scope } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { prepareOwn } from "~/store/commit.server";
import { addValueItems, eachItemBatch, itemsOfOwners, type Item, type PlannedItem } from "~/store/items.server";
import { restored } from "./follow-values.server";
import { hasLayer, keysToRead } from "./owner-content.server";
import { itemsForWrites } from "./value-items.server";

const MAX_DESCRIBED = 20;

const isOfLayer = ({ key }: Pick<Item, "key">): boolean => splitKey(key).namespace === LAYERS_NAMESPACE;

/** A value's key, as its field is called today. */
function keyToday(fields: ResourceField[], key: string): string {
  const parts = fields.flatMap(partsOf);
  if (parts.some(({ name }) => name === key)) return key;
  return parts.find(({ formerNames }) => formerNames?.includes(key))?.name ?? key;
}

function fieldOfKey({ fields, shop }: ScopeFields, key: string): ResourceField | undefined {
  const today = keyToday(fields, key);
  return fields.find((field) => metafieldKeysOf([field], otherLocales(shop)).includes(today));
}

/** An owner's content before and after some items, with all else as it is now. */
function sidesOf({ state, fields }: ScopeFields, metafields: Metafields, items: PlannedItem[]): [ShopState, ShopState] {
  const contentWith = (side: "before" | "after"): ShopState => {
    const result = new Map(metafields);
    for (const { key: written, before, after } of items) {
      const [key, value] = [keyToday(fields, written), { before, after }[side]];
      // Translations that weren't read weren't written.
      const isUnread = before && after && !(before.translations && after.translations);
      const translations = isUnread ? metafields.get(key)?.translations : value?.translations;
      if (value) result.set(key, { compareDigest: "", ...value, ...splitKey(key), translations });
      else result.delete(key);
    }
    return ownerState(state, fields, result);
  };
  return [contentWith("before"), contentWith("after")];
}

function isRetyped(fields: ResourceField[], { key, before, after }: Item): boolean {
  const part = fields.flatMap(fieldsOf).find(({ name }) => name === keyToday(fields, key));
  const type = part && definedTypeOf(part);
  return type !== undefined && type !== (after ?? before)?.type;
}

/** The edits of items that hold single values, of the types that their fields still have. */
function editsIn(context: ScopeFields, metafields: Metafields, done: Item[]): OwnEdit[] {
  const items = done.filter((item) => !isInternalKey(item.key) && !isRetyped(context.fields, item));
  const plain = new Map([...metafields].filter(([key]) => !isOfLayer({ key })));
  return ownEditsBetween(...sidesOf(context, plain, items));
}

function isAsLeft({ state }: ScopeFields, field: ResourceField, metafields: Metafields, items: Item[]): boolean {
  const isTranslatedAlike = ({ key, before, after }: Item): boolean => {
    const [now, left] = [metafields.get(key)?.translations, after?.translations];
    if (!before?.translations || !now || !left) return true;
    const isKept = ({ locale, value }: (typeof now)[number]): boolean =>
      left.some((other) => other.locale === locale && other.value === value);
    return now.length === left.length && now.every(isKept);
  };
  const isRedefined = items.some((item) => item.key !== keyToday([field], item.key) || isRetyped([field], item));
  return !isRedefined && items.every(isTranslatedAlike) && restored(state, [field], metafields, items) !== undefined;
}

/** A value that has been edited since, and stays. */
interface Left {
  key: string;
  label: string;
}

/** Takes edits back as the editor's Undo does. */
async function undoEdits(
  admin: Admin,
  { state, fields }: ScopeFields,
  owner: OwnerMetafields,
  edits: OwnEdit[],
): Promise<{ items: PlannedItem[]; left: Left[] }> {
  const content = ownerState(state, fields, owner.metafields);
  const basis = everydayOf(content);
  const describe = editDescriber(basis);
  const named = (some: OwnEdit[]): Left[] =>
    some.filter(isTableEdit).flatMap((edit) => {
      const field = globalOfEdit(content.schema, edit);
      if (!field) return [];
      const key = edit.kind === "cell" ? keyToday(fields, edit.field) : (fieldsOf(field)[0]?.name ?? field.name);
      return { key, label: describe(edit).label };
    });
  const { after, left } = await withRendering(admin.shop, () => apply(basis, invert(edits)));
  try {
    const proposal = { content, basis, changes: changesBetween(basis, after) };
    const items = itemsForWrites(owner, await prepareOwn(admin, proposal, { isPreview: true }));
    return { items, left: named(left.map(({ edit }) => edit)) };
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    return { items: [], left: named(edits) };
  }
}

const describeLost = (key: string): string => `The field ${key} has been deleted since, or has another type now.`;

/** A field that is just as the job left it gets its old bytes back. The others, and any under a schedule, go by their edits. */
async function itemsBack(
  admin: Admin,
  context: ScopeFields,
  owner: OwnerMetafields,
  done: Item[],
): Promise<Pick<OwnerBack, "items" | "left" | "lost">> {
  const { id: ownerId, metafields } = owner;
  const itemFor = (key: string, after: Item["after"]): PlannedItem => ({
    ...{ ownerId, key, subject: done[0]?.subject, before: metafields.get(key) ?? null, after },
  });
  const isLayered = hasLayer(owner) || done.some(isOfLayer);
  const byField = [...Map.groupBy(done, ({ key }) => fieldOfKey(context, key))];
  const whole = await withRendering(admin.shop, () =>
    byField.filter(([field, items]) => !isLayered && field && isAsLeft(context, field, metafields, items)),
  );
  const others = byField.filter((group) => !whole.includes(group));
  const kept = done.find(({ edits }) => edits)?.edits;
  const fieldOf = (edit: OwnEdit): unknown => isTableEdit(edit) && globalOfEdit({ globals: context.fields }, edit);
  const edits = (others.length > 0 ? (kept ?? editsIn(context, metafields, done)) : []).filter(
    (edit) => !whole.some(([field]) => field === fieldOf(edit)),
  );
  const { items, left } = edits.length > 0 ? await undoEdits(admin, context, owner, edits) : { items: [], left: [] };
  const lost = others
    .flatMap(([field, own]) => (field && (kept || edits.some((edit) => fieldOf(edit) === field)) ? [] : own))
    .flatMap(({ key }) => (isInternalKey(key) ? [] : keyToday(context.fields, key)));

  const pending = [
    ...whole.flatMap(([, own]) => own).map(({ key, before }) => itemFor(key, before)),
    ...items.map(({ key, after }) => itemFor(key, after)),
  ];
  // A Redo needs them as this did.
  if (pending[0] && (kept || isLayered)) pending[0].edits = ownEditsBetween(...sidesOf(context, metafields, pending));
  const skipped = (key: string, message: string): PlannedItem => ({
    ...{ ownerId, key, subject: done[0]?.subject, before: null, after: null, status: "skipped", message },
  });
  return {
    items: [
      ...pending,
      ...left.map(({ key, label }) =>
        skipped(key, `${label} was edited since, so its earlier value didn't come back.`),
      ),
      ...lost.map((key) => skipped(key, describeLost(key))),
    ],
    left,
    lost,
  };
}

interface OwnerBack {
  context: ScopeFields;
  owner: OwnerMetafields;
  items: PlannedItem[];
  left: Left[];
  /** The keys of values whose fields are gone, or of another type now. */
  lost: string[];
}

/** In batches of about `size` items, what takes back the values which the job `jobId` wrote. */
async function* ownersBack(admin: Admin, jobId: string, size: number): AsyncGenerator<OwnerBack[]> {
  const earlier = { shop: admin.shop, jobId };
  const contexts = new Map<Scope, ScopeFields>();
  let lastId: string | undefined;
  for await (const batch of eachItemBatch({ ...earlier, status: "done", isValue: true }, size)) {
    // An owner's items follow each other, and may have begun in the batch before.
    const ids = [...new Set(batch.map(({ ownerId }) => ownerId))].filter((id) => id !== lastId);
    lastId = batch.at(-1)?.ownerId;
    const done = (await itemsOfOwners(earlier, ids)).filter(({ status, isValue }) => isValue && status === "done");
    const planned: OwnerBack[] = [];
    for (const [scope, items] of Map.groupBy(done, ({ ownerId }) => scopeOfId(ownerId))) {
      const context = contexts.get(scope) ?? (await loadScopeFields(admin, scope));
      contexts.set(scope, context);
      const byOwner = Map.groupBy(items, ({ ownerId }) => ownerId);
      const written = [...new Set(items.map(({ key }) => key))];
      const fields = written.some(isInternalKey)
        ? context.fields
        : written.flatMap((key) => fieldOfKey(context, key) ?? []);
      const keys = [...new Set([...written, ...keysToRead(context, fields)])];
      const found = await findOwnersById(admin, [...byOwner.keys()], () => keys);
      for (const owner of await withTranslations(admin, [...found.values()], keys, context.shopifyLocales))
        planned.push({ context, owner, ...(await itemsBack(admin, context, owner, byOwner.get(owner.id) ?? [])) });
    }
    yield planned;
  }
}

/** Lists the items that take back the values which the job `jobId` wrote. */
export async function planValuesBack(job: EditJob, jobId: string): Promise<void> {
  await db.jobItem.deleteMany({ where: { ...job.items, isValue: true } });
  for await (const owners of ownersBack(job.admin, jobId, BATCH_SIZE))
    await addValueItems(
      job,
      owners.flatMap(({ items }) => items),
    );
}

/** What shoppers will see change, and then what changes beneath a live schedule. */
function describeChanges(now: ShopState, after: ShopState): Conversion[] {
  const linesOf = (old: ShopState, next: ShopState): Conversion[] =>
    diffContent(old, next)
      .map(editDescriber(next, old))
      .filter((line) => line.before !== line.after);
  const shown = linesOf(now, after);
  const covered = linesOf(everydayOf(now), everydayOf(after))
    .filter((line) => !shown.some(({ label, after: text }) => label === line.label && text === line.after))
    .map((line) => ({ ...line, label: `${line.label}, once the schedule has ended` }));
  return [...shown, ...covered];
}

export interface ValuesPreview {
  conversions: Conversion[];
  /** The labels of values that stay as they are. */
  left: string[];
  /** A sentence for each field that can take nothing back. */
  lost: string[];
  /** Some value can come back, or may among those that weren't looked at. */
  isNeeded: boolean;
  isPartial: boolean;
}

/** What that does to the first owners of a job that wrote `written` items. */
export async function previewValuesBack(admin: Admin, jobId: string, written: number): Promise<ValuesPreview> {
  const first = await ownersBack(admin, jobId, MAX_DESCRIBED).next();
  const owners = first.done ? [] : first.value;
  const summaries = await summarizeOwners(
    admin,
    owners.map(({ owner }) => owner.id),
  );
  const isPartial = written > MAX_DESCRIBED;
  const lost = [...new Set(owners.flatMap((owner) => owner.lost))].map(describeLost);
  const preview: ValuesPreview = { conversions: [], left: [], lost, isNeeded: isPartial, isPartial };
  for (const [index, { context, owner, items, left }] of owners.entries()) {
    const titled = (label: string): string => `${summaries[index]?.title ?? ""}: ${label}`;
    const pending = items.filter(({ status }) => status !== "skipped");
    preview.isNeeded ||= pending.length > 0;
    const lines = describeChanges(...sidesOf(context, owner.metafields, pending));
    preview.conversions.push(...lines.map((line) => ({ ...line, label: titled(line.label) })));
    preview.left.push(...left.map(({ label }) => titled(label)));
  }
  return preview;
}
