import { dequal } from "dequal";
import { InvalidInput, Refusal } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import { own } from "~/model/base/json";
import { fullKey, splitKey } from "~/model/base/metafield";
import type { ImportError } from "~/model/base/transfer";
import { GLOBALS_NAMESPACE, namesOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { apply, type Applied } from "~/model/content/edits/apply.server";
import { countWritten, type WrittenCounts } from "~/model/content/edits/count-edits";
import { renamesBetween, targetIdsIn } from "~/model/content/edits/definition-lists";
import { describeLeft, globalOfEdit, subjectFinder } from "~/model/content/edits/describe-edit";
import { diff, hashOfKept } from "~/model/content/edits/diff";
import { isTableEdit, type ShopEdit } from "~/model/content/edits/edit";
import { effectsOf, exposuresOf, LOSSES, publishing } from "~/model/content/edits/effects";
import { describeObstacle, type Left, type Obstacle } from "~/model/content/edits/outcome";
import { everydayOf } from "~/model/content/layers/layers.server";
import { allButIn, wholeOf, type AllBut } from "~/model/content/references/all-but";
import { Pins, shiftedTokens } from "~/model/content/references/pins";
import { exceptionsIn, readReferences, referencesValue, targetName } from "~/model/content/references/references";
import { rewriteExceptions, rewriteReferences, type Rewrite } from "~/model/content/references/rewrite-references";
import { labelsByReference } from "~/model/content/references/targets";
import { rulesOf } from "~/model/content/rules/rules";
import { changesBetween, groupFinder } from "~/model/content/shop/changes-between";
import { deletionsOf, ownSchemaChange, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { translationMetafield } from "~/model/content/translations/translations";
import { localeOf } from "~/model/content/values/content-edit";
import { aliasesOf, renameInReference, type Aliases } from "~/model/content/values/rename";
import { db } from "~/platform/db/client.server";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { commitAndMend, pinReferences } from "~/projections/usage/positions.server";
import { scanReferences } from "~/projections/usage/scan.server";
import { commitItems } from "~/store/commit-items.server";
import { commit, prepare, type Prepared, type Proposal } from "~/store/commit.server";
import { definitionsUnder } from "~/store/definitions.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { entryWriter } from "~/store/entry-writer.server";
import { addItems, type Item, type PlannedItem, type WriteCheckpoint } from "~/store/items.server";
import { requireApproval } from "~/store/review.server";
import { requireSizes, WriteRefused } from "~/store/write.server";

/** Edits of the shop's content, and how references must follow them. */
export interface Work {
  edits: ShopEdit[];
  /** They are edits of what shoppers see, and not of the everyday content. */
  isOfShown?: boolean;
  /** Their values are new, and not only coming back. */
  isInput?: boolean;
  /** If one can't be made, none is. */
  isWhole?: boolean;
  /** By metafield, the digest of the values that the merchant was editing. */
  basedOn?: Record<string, string | null>;
  /** By their places in `edits`, those that are known not to be possible. */
  barred?: [number, Obstacle][];
  rewrite?: Rewrite;
  clearsMalformed?: boolean;
}

export interface EditCheckpoint extends WriteCheckpoint {
  /** The id of its last item of its own. Those after it make references follow the content. */
  plannedThrough: number;
  isFollowed: boolean;
  /** The content may have been saved. */
  isSent: boolean;
  /** Shopify took some of its writes, and refused a later one. */
  isPartlySaved: boolean;
  isSaved: boolean;
  /** How many rows and definitions it added, changed and removed. */
  written: WrittenCounts;
  /** What it couldn't change. */
  leftAlone: string[];
  /** By former name, the new one. */
  renames: Aliases;
}

export type EditJob<Input = unknown> = Job<Input, EditCheckpoint>;

/** For a job or a preview that an earlier version planned, and hadn't begun to write. */
export const UPDATED_MEANWHILE = "The app was updated while this waited. Nothing was changed. Do it again.";
const MAX_LISTED = 100;
const NO_REWRITE: Rewrite = { entries: {}, names: {} };

export const workOf = (owner: Job["items"]): ChunkedList<Work> => new ChunkedList(owner, "work");

/** What a job's report says of the content that it left alone. */
export const conflictsOf = (owner: Job["items"]): ChunkedList<{ conflicts: ImportError[] }> =>
  new ChunkedList(owner, "settlement");

function withRulesRewritten(state: ShopState, rewrite: Rewrite): ShopState {
  const pins = new Pins(state);
  const rules = rulesOf(state.schema).map((rule) => {
    const references = rewriteReferences(rule.entries, rewrite, aliasesOf(state.schema));
    return references === rule.entries
      ? rule
      : { ...rule, entries: references.map((reference) => pins.pin(reference)) };
  });
  return dequal(rules, rulesOf(state.schema))
    ? state
    : withChanges(state, [ownSchemaChange(state, { ...state.schema, rules })]);
}

export interface Tried extends Applied {
  before: ShopState;
  proposal: Proposal;
}

/** What some work would do to the shop as it is. */
export async function tryWork(admin: Admin, state: ShopState, work: Work): Promise<Tried> {
  const { edits, isOfShown, isInput, rewrite = NO_REWRITE } = work;
  const before = isOfShown ? state : everydayOf(state);
  const barred = new Map(work.barred?.flatMap(([index, obstacle]) => (edits[index] ? [[edits[index], obstacle]] : [])));
  const options = { barred, keepsFormer: true, validates: isInput, guardsPrivacy: isInput };
  const applied = await withRendering(admin.shop, () => apply(before, edits, options));
  const after = withRulesRewritten(applied.after, rewrite);
  const made = [...applied.made.keys()];
  const changes = changesBetween(before, after).map((change) => ({ ...change, errorPath: fullKey(change) }));
  const proposal = {
    changes,
    ...(!isOfShown && changes.length > 0 && { basis: before }),
    asked: [LOSSES, ...returningAsKept(before, made).map(publishing)],
    alsoDoes: exposuresOf(made, after),
  };
  return { ...applied, before, after, proposal };
}

/** The fields that get their definitions back, over the very values that they had when they lost them. */
function returningAsKept(state: ShopState, made: ShopEdit[]): string[] {
  return made.flatMap((edit) => {
    const definition = edit.kind === "definition" && edit.kept && (edit.to?.value as GlobalDefinition | undefined);
    return definition && hashOfKept(state, definition) === edit.kept ? namesOf(definition) : [];
  });
}

/** Asks about what the work would make public. Gives what a job needs to know of the answer. */
export function approveWork(admin: Admin, { before, after, proposal }: Tried): Admin {
  const effects = [...effectsOf(before, after), ...(proposal.alsoDoes ?? [])];
  return { ...admin, approved: requireApproval(admin, effects, proposal.asked) };
}

/** `pins` are of the shop before the change, in which references by position alone still mean their rows. */
function rewriteItems(
  { id: ownerId, metafields }: OwnerMetafields,
  work: Work,
  pins: Pins,
  aliases: Aliases,
): PlannedItem[] {
  const { rewrite = NO_REWRITE, clearsMalformed } = work;
  return [...metafields].flatMap(([key, stored]): PlannedItem[] => {
    const before = pins.pinStored(stored) ?? stored;
    const references = readReferences(before);
    if (!references) return clearsMalformed ? [{ ownerId, key, before: stored, after: null }] : [];
    const rewritten = rewriteReferences(references, rewrite, aliases);
    const earlier = exceptionsIn(before.value);
    const exceptions = rewriteExceptions(earlier, rewrite, aliases);
    const listed = allButIn(before.value);
    const allBut = listed
      .map((own) => renameInReference(own, aliases) as AllBut)
      .filter((own) => !Object.hasOwn(rewrite.names, targetName(wholeOf(own))));
    if (rewritten === references && dequal([exceptions, allBut], [earlier, listed])) return [];
    return [{ ownerId, key, before, after: referencesValue(rewritten, before, "native", exceptions, allBut) }];
  });
}

/** Reads every owner, pins its references if rows are to move, and lists those that must be rewritten. */
async function followReferences(job: EditJob, work: Work): Promise<void> {
  const { admin, items } = job;
  const state = await loadWritableState(admin);
  const { result } = await prepare(admin, state, (await tryWork(admin, state, work)).proposal);
  const renames = renamesBetween(state.schema, result.schema);
  const last = await db.jobItem.findFirst({ where: items, orderBy: { id: "desc" }, select: { id: true } });
  const { plannedThrough = last?.id ?? 0 } = job.checkpoint;
  await job.remember({
    plannedThrough,
    renames,
    labelsBefore: labelsByReference(state),
    targetIds: targetIdsIn(state.schema),
  });
  await db.jobItem.deleteMany({ where: { ...items, id: { gt: plannedThrough } } });

  const { rewrite = NO_REWRITE, clearsMalformed = false } = work;
  const rewrites = Object.keys({ ...rewrite.entries, ...rewrite.names, ...renames }).length > 0 || clearsMalformed;
  const ownItems = rewrites
    ? await db.jobItem.findMany({ where: { ...items, status: "pending" }, select: { ownerId: true, key: true } })
    : [];
  const taken = new Set(ownItems.map(({ ownerId, key }) => `${ownerId} ${key}`));
  const [pins, aliases] = [new Pins(state), aliasesOf(result.schema)];
  const list = (owners: OwnerMetafields[]): Promise<void> =>
    addItems(
      job,
      (rewrites ? owners : [])
        .flatMap((owner) => rewriteItems(owner, work, pins, aliases))
        .filter(({ ownerId, key }) => !taken.has(`${ownerId} ${key}`)),
    );
  if (state.schema.referenceFields.length === 0) return;
  if (shiftedTokens(state, result).length > 0) await pinReferences(job, list);
  else if (rewrites) await scanReferences(job, state, list);
}

/** The work without the tables and languages that Shopify has refused. Nothing where it can't go on without them. */
function withoutRefused(work: Work, { after, made }: Tried, { errors }: WriteRefused): Work | undefined {
  const groupOf = groupFinder(after.schema);
  const messages = new Map(Object.entries(errors).map(([key, message]) => [groupOf(splitKey(key)), message]));
  const barred = work.edits.flatMap((edit, index): [number, Obstacle][] => {
    if (!isTableEdit(edit) || !made.has(edit)) return [];
    const [locale, global = ""] = [localeOf(edit), globalOfEdit(after.schema, edit)?.name];
    const message = messages.get(locale ? fullKey(translationMetafield({ locale, global })) : edit.table);
    return message ? [[index, { reason: "unfit", message }]] : [];
  });
  return work.isInput && barred.length > 0 ? { ...work, barred: [...(work.barred ?? []), ...barred] } : undefined;
}

async function saveContent(job: EditJob, work: Work): Promise<void> {
  const { admin } = job;
  const mayBeSaved = job.checkpoint.isSent === true;
  if (!job.checkpoint.isFollowed) await followReferences(job, work);
  if (work.edits.length > 0) await job.passPointOfNoReturn();
  await job.remember({ isFollowed: true, isSent: true });
  const last: { tried?: Tried } = {};
  try {
    await commit(admin, async (state) => {
      const tried = (last.tried = await tryWork(admin, state, work));
      if (!mayBeSaved) requireAsPlanned(state, work, tried);
      return tried.proposal;
    });
  } catch (error) {
    if (!(error instanceof InvalidInput || error instanceof Refusal)) throw error;
    const isPartlySaved = job.checkpoint.isPartlySaved === true || (error instanceof WriteRefused && error.isPartial);
    // Where nothing was saved, another try must read the references again.
    await job.remember(isPartlySaved ? { isPartlySaved } : { isFollowed: false, isSent: false });
    const rest = error instanceof WriteRefused && last.tried && withoutRefused(work, last.tried, error);
    if (rest) return saveContent(job, rest);
    throw error;
  }
  if (last.tried) await noteOutcome(job, work, last.tried, mayBeSaved);
}

function requireAsPlanned(state: ShopState, { basedOn = {}, isWhole }: Work, { left, before }: Tried): void {
  if (Object.entries(basedOn).some(([key, digest]) => (state.metafields.get(key)?.compareDigest ?? null) !== digest))
    throw new InvalidInput({ "": "Nothing was saved, since this was changed somewhere else meanwhile." });
  const [obstacle] = isWhole ? describeLeft(left, before) : [];
  if (obstacle) throw new InvalidInput({ "": `Nothing was changed. ${obstacle}. Reload the page and try again.` });
}

/** With `mayBeSaved`, an earlier run may have made the edits that this one found made. */
async function noteOutcome(
  job: EditJob,
  work: Work,
  { left, before, made }: Tried,
  mayBeSaved: boolean,
): Promise<void> {
  if (left.length > 0) await conflictsOf(job.items).keepOnly({ conflicts: conflictsAmong(left, before) });
  const leftEdits = new Set(left.map(({ edit }) => edit));
  const written = work.edits.filter((edit) => (mayBeSaved ? !leftEdits.has(edit) : made.has(edit)));
  const leftAlone = [...new Set([...leftEdits].map(subjectFinder(before)))].slice(0, MAX_LISTED);
  await job.remember({ isCommitted: written.length > 0, isSaved: true, leftAlone, written: countWritten(written) });
}

function conflictsAmong(left: Left[], state: ShopState): ImportError[] {
  const subjectOfEdit = subjectFinder(state);
  const conflicts = left.map((each): ImportError => {
    const { edit, reason } = each;
    // A table that can't be stored is named once, and not with each of its rows.
    const subject =
      (reason === "unfit" && isTableEdit(edit) && globalOfEdit(state.schema, edit)?.label) || subjectOfEdit(edit);
    const fate = reason === "changed" ? "has changed in the meantime" : describeObstacle(each);
    return {
      code: reason === "unfit" ? "invalid" : "conflict",
      message: `${subject} ${fate}${reason === "unfit" ? "." : ", so it was left as it is."}`,
      row: null,
      column: edit.kind === "cell" ? edit.field : null,
    };
  });
  return [...new Map(conflicts.map((conflict) => [conflict.message, conflict])).values()];
}

/** The old metafields of a rename stay until no reference leads Liquid to them. */
async function dropFormerMetafields({ admin, checkpoint: { renames = {} } }: EditJob): Promise<void> {
  if (Object.keys(renames).length === 0) return;
  await commit(admin, (state) => {
    const former = Object.entries(renames).filter(([from, to]) => own(aliasesOf(state.schema), from) === to);
    const before = former.flatMap(([from, to]) => definitionsUnder(state, to, from));
    return {
      changes: deletionsOf(
        state,
        former.map(([from]) => from),
      ),
      definitions: { before, after: [] },
    };
  });
}

/** What differs between the jobs that apply edits. */
interface Recipe<Input> extends Pick<JobKind<Input>, "name" | "isExclusive"> {
  /** Gives its work, and lists its items where it changes owners too. It is safe to repeat. */
  plan: (job: EditJob<Input>) => Promise<Work | undefined>;
  /** Runs between the content and the owners. */
  beforeOwners?: (job: EditJob<Input>) => Promise<void>;
}

/**
 * The one job that applies edits. It pins references, saves the shop's content, and then writes the owners. A reference
 * that it hasn't reached yet shows its row or nothing.
 */
export function editJob<Input>({ plan, beforeOwners, ...kind }: Recipe<Input>): JobKind<Input, EditCheckpoint> {
  return {
    isExclusive: () => true,
    ...kind,
    isChange: true,
    mustFinish: ({ checkpoint }) => checkpoint.isCommitted === true || checkpoint.isPartlySaved === true,
    async run(job) {
      const { isSaved, isCommitted } = job.checkpoint;
      const work = isSaved || isCommitted ? undefined : await plan(job);
      if (work) await saveContent(job, work);
      await beforeOwners?.(job);
      const first = await db.jobItem.findFirst({ where: job.items, select: { before: true, after: true } });
      if (first && isOfEntry(first)) return commitItems(job, entryWriter);
      if (first ?? job.checkpoint.isCommitted) await commitAndMend(job);
      await dropFormerMetafields(job);
    },
  };
}

function isOfEntry({ before, after }: { before: string; after: string }): boolean {
  return [before, after].some((side) => (JSON.parse(side) as Item["after"])?.type === "metaobject");
}

export const CHANGE_JOB = editJob<Work>({
  name: "change",
  // Rows that only move need no lock: their references are pinned.
  isExclusive: ({ edits, rewrite = NO_REWRITE }) =>
    edits.length === 0 || !edits.every(isTableEdit) || Object.keys(rewrite.entries).length > 0,
  plan({ input }) {
    const { edits = [] } = input as Partial<Work>;
    if (["values", "definition", "deletion", "renaming"].some((part) => part in input))
      throw new InvalidInput({ "": UPDATED_MEANWHILE });
    return Promise.resolve({ ...input, edits });
  },
});

/** Hands a change to a job, with all that goes along with it. The request is then repeated, and finds it made. */
export async function deferChange(admin: Admin, title: string, change: Prepared, rewrite: Rewrite): Promise<never> {
  const { before, after, stored, result } = change;
  const writes = changesBetween(stored, result);
  requireSizes(stored.metafields, writes);
  const values = writes.filter(({ namespace }) => namespace === GLOBALS_NAMESPACE);
  const basedOn = Object.fromEntries(values.map((write) => [fullKey(write), write.compareDigest]));
  const approved = requireApproval(admin, effectsOf(before, after), change.asked);
  const work = { edits: diff(before, after), isWhole: true, basedOn, rewrite };
  throw new Interrupted({ status: "started", job: await startJob({ ...admin, approved }, CHANGE_JOB, title, work) });
}
