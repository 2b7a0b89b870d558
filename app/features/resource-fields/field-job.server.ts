// The job that makes every owner's values follow a resource field's new definition.
import { fullKey, takesValuesAlong } from "~/model/base/metafield";
import type { OwnerField } from "~/model/content/custom-data/custom-fields";
import { namesOf, TRANSLATIONS_NAMESPACE } from "~/model/content/definitions/schema";
import type { FieldEdit } from "~/model/content/edits/edit";
import { movesValues, renamesIn } from "~/model/content/resource-fields/field-edits";
import { metafieldKeysOf } from "~/model/content/resource-fields/owner-state";
import { translationWrite } from "~/model/content/resource-fields/shopify-translations";
import { recordChanges } from "~/model/content/resource-fields/stored-fields";
import { holdsSame } from "~/model/content/shop/changes-between";
import { otherLocales } from "~/model/content/translations/localize";
import { db } from "~/platform/db/client.server";
import type { JobKind } from "~/platform/jobs/job.server";
import { loadScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { requireScope, type Scope } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { commitItems } from "~/store/commit-items.server";
import { commit } from "~/store/commit.server";
import {
  addDefinitions,
  changedDefinitions,
  clearValues,
  closeDefinitions,
  removeDefinitions,
} from "~/store/field-definitions.server";
import { addValueItems, type PlannedItem, type WriteCheckpoint, type WriteJob } from "~/store/items.server";
import { CLEARED, valueWriter } from "~/store/metafield-writer.server";
import { followEdit, LEFT_ALONE, ownersFor, replacedBy, type FieldWork, type Following } from "./follow-values.server";
import { FIELD_JOB_NAME } from "./holds.server";

export interface Progress extends Pick<WriteCheckpoint, "isPlanned" | "isCommitted"> {
  /** Stopping now would leave the field half changed. */
  isStarted: boolean;
  /** The definitions that make way for others of the same name are gone. */
  isCleared: boolean;
  /** The deletions of the values under the former names are listed. */
  isFormerPlanned: boolean;
  isFinished: boolean;
}

/** One edit within a job, which may make several. */
interface Moving {
  work: FieldWork;
  /** The id of the job's last item before those of this edit. */
  after: number;
  /** What earlier runs achieved. */
  progress: Partial<Progress>;
  remember: (achieved: Partial<Progress>) => Promise<void>;
}

const NOT_MOVED = "Its value couldn't be moved, or was changed meanwhile. It stays under the former name.";

function itemsFor(
  { id: ownerId, metafields }: OwnerMetafields,
  edit: FieldEdit,
  following: Following,
  cleared: string[],
): PlannedItem[] {
  const items = following.changes.flatMap((change): PlannedItem | [] => {
    const key = fullKey(change);
    const stored = metafields.get(key);
    const { type, value, translations } = change;
    const isSame = holdsSame(stored, change) && translationWrite(key, stored?.translations, translations).length === 0;
    if (isSame && !(stored && cleared.includes(key))) return [];
    const before = stored && cleared.includes(key) ? { ...stored, compareDigest: CLEARED } : stored;
    return {
      ownerId,
      key,
      before: before ?? null,
      after: value === null ? null : { type, value, translations },
    };
  });
  const key = (edit.to ?? edit.from)?.name ?? "";
  if (items.length === 0)
    return following.isLeftAlone
      ? [{ ownerId, key, before: null, after: null, status: "skipped", message: LEFT_ALONE }]
      : [];
  // Unchanged columns go along, so that their digests guard the rows' alignment, here and in an Undo.
  const columns =
    edit.from?.kind === "section" && edit.from.repeatable && edit.to && renamesIn(edit).length === 0
      ? namesOf(edit.from)
      : [];
  const guards = columns.flatMap((name) =>
    items.some((item) => item.key === name) ? [] : (metafields.get(name) ?? []),
  );
  return [
    ...items,
    ...guards.map((stored) => ({
      ownerId,
      key: fullKey(stored),
      before: stored,
      after: { type: stored.type, value: stored.value },
    })),
  ];
}

async function planValues(job: WriteJob, { work, after }: Moving, scope: Scope, cleared: string[]): Promise<void> {
  const { admin } = job;
  const { edit, restores } = work;
  await db.jobItem.deleteMany({ where: { ...job.items, id: { gt: after } } });
  if (!movesValues(edit) && !restores) return;
  const context = await loadScopeFields(admin, scope);
  for await (const owners of ownersFor(job, context, edit)) {
    const replaced = await replacedBy(admin.shop, work, owners);
    const relevant = owners.filter(({ id, metafields }) => metafields.size > 0 || replaced.has(id));
    const items = await withRendering(admin.shop, () =>
      relevant.flatMap((owner) =>
        itemsFor(owner, edit, followEdit(context, edit, owner.metafields, replaced.get(owner.id)), cleared),
      ),
    );
    await addValueItems(job, items);
  }
}

/** Shopify has no conditional delete, so the owners are read again, and only what the new name holds too is deleted. */
async function planFormer(job: WriteJob, { work: { edit }, after }: Moving, scope: Scope): Promise<void> {
  const context = await loadScopeFields(job.admin, scope);
  const locales = otherLocales(context.shop);
  const [olds = [], news = []] = [edit.from, edit.to].map((side) => (side ? metafieldKeysOf([side], locales) : []));
  const pairs = olds.flatMap((key, index) => (news.includes(key) ? [] : [[key, news[index] ?? ""] as const]));
  await db.jobItem.deleteMany({ where: { ...job.items, id: { gt: after }, key: { in: pairs.map(([from]) => from) } } });
  for await (const owners of ownersFor(job, { ...context, shopifyLocales: [] }, edit)) {
    const items = owners.flatMap(({ id: ownerId, metafields }) =>
      pairs.flatMap(([key, to]): PlannedItem | [] => {
        const before = metafields.get(key);
        if (!before) return [];
        // Translations name their fields, so their copy differs.
        const isCopied =
          before.namespace === TRANSLATIONS_NAMESPACE ? metafields.has(to) : holdsSame(metafields.get(to), before);
        return { ownerId, key, before, after: null, ...(!isCopied && { status: "skipped", message: NOT_MOVED }) };
      }),
    );
    await addValueItems(job, items);
  }
}

/** With only the validations that Shopify can't do without, since older values needn't meet the others. So no customer may write to it. */
function lenient(definition: OwnerField): OwnerField {
  const required = Object.entries(definition.validations).filter(([name]) => /^(scale|metaobject)_/.test(name));
  return { ...definition, validations: Object.fromEntries(required), customerAccount: undefined };
}

/**
 * The owners' values are listed first, so that Undo has those which Shopify deletes with a definition. A rename copies
 * them, switches the field over and only then deletes the old ones, so the storefront never misses one.
 */
export async function moveValues(job: WriteJob, moving: Moving): Promise<void> {
  const { admin } = job;
  const {
    work: { edit },
    progress,
    remember,
  } = moving;
  // A job that makes other edits too may have references waiting.
  const only = moving.after > 0 ? { isValue: true } : undefined;
  const scope = requireScope(edit.scope);
  const { removed, added } = changedDefinitions(edit);
  const isAmong =
    (others: OwnerField[]) =>
    (definition: OwnerField): boolean =>
      others.map(fullKey).includes(fullKey(definition));
  const replaced = removed.filter(isAmong(added));
  const cleared = replaced.filter(({ type }) => takesValuesAlong(type)).map(fullKey);
  if (!progress.isPlanned) {
    await planValues(job, moving, scope, cleared);
    await remember({ isPlanned: true });
  }

  if (!progress.isCleared) {
    await job.passPointOfNoReturn();
    await addDefinitions(admin, scope, added.filter((next) => !isAmong(replaced)(next)).map(lenient));
    await remember({ isStarted: true });
    // What a customer wrote there from now on would be left behind.
    await closeDefinitions(admin, scope, removed);
    await clearValues(job, cleared);
    await removeDefinitions(admin, scope, replaced);
    await remember({ isCleared: true });
  }
  if (!progress.isCommitted) {
    // A new definition retypes the values that fit it, so it follows them, unless Shopify takes none without it.
    const needed = added
      .filter(isAmong(replaced))
      .map(lenient)
      .filter(({ validations }) => Object.keys(validations).length > 0);
    await addDefinitions(admin, scope, needed);
    await commitItems(job, valueWriter, only);
    await commit(admin, (state) => ({ changes: recordChanges(state, edit), fields: [edit] }));
    await remember({ isCommitted: true });
  }
  if (renamesIn(edit).length > 0 && !progress.isFormerPlanned) {
    await planFormer(job, moving, scope);
    await remember({ isFormerPlanned: true });
  }
  await commitItems(job, valueWriter, only);

  if (progress.isFinished) return;
  const gone: OwnerField[] = [];
  for (const old of removed.filter((definition) => !isAmong(replaced)(definition)))
    if ((await db.jobItem.count({ where: { ...job.items, key: fullKey(old), message: NOT_MOVED }, take: 1 })) === 0)
      gone.push(old);
  await removeDefinitions(admin, scope, gone);
  await remember({ isFinished: true });
}

export const FIELD_JOB: JobKind<FieldWork & { undoes?: boolean }, WriteCheckpoint & Progress> = {
  name: FIELD_JOB_NAME,
  isChange: true,
  mustFinish: ({ checkpoint }) => checkpoint.isStarted === true,
  run: (job) =>
    moveValues(job, {
      work: job.input,
      after: 0,
      progress: job.checkpoint,
      remember: (achieved) => job.remember(achieved),
    }),
};
