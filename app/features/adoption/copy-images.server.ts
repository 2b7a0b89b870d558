import { z } from "zod";
import { ownersWith } from "~/features/resource-fields/follow-values.server";
import { keysToRead } from "~/features/resource-fields/owner-content.server";
import { itemsForWrites } from "~/features/resource-fields/value-items.server";
import { answerShape } from "~/model/base/answer-shape";
import { countOf } from "~/model/base/count-of";
import { shorten } from "~/model/base/differences";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { fullKey, type Metafield } from "~/model/base/metafield";
import type { ResourceField } from "~/model/content/definitions/schema";
import { metafieldKeysOf, ownerState } from "~/model/content/resource-fields/owner-state";
import type { ShopState } from "~/model/content/shop/shop-state";
import { otherLocales } from "~/model/content/translations/localize";
import { db } from "~/platform/db/client.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { latestJob, startJob, viewJob } from "~/platform/jobs/jobs.server";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import { ShopifyRefused } from "~/platform/shopify/client/errors";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadScopeFields, type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { commitItems } from "~/store/commit-items.server";
import { commit, prepareOwn } from "~/store/commit.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import {
  addItems,
  addValueItems,
  planOnce,
  type Item,
  type PlannedItem,
  type WriteCheckpoint,
} from "~/store/items.server";
import { valueWriter } from "~/store/metafield-writer.server";
import { requireAnswer } from "~/store/questions.server";
import { allMetafieldsIn } from "./all-metafields.server";
import { fetchFiles, type Failures } from "./fetch-files.server";
import { filesInGlobals, proposalWithCopies } from "./file-changes.server";
import { HostedFiles, mentionsHostedFile, type Copies } from "./values/hosted-files";

export interface CopyCheckpoint extends WriteCheckpoint {
  /** What it achieved, for its report. */
  summary: string;
}

type CopyJob = Job<object, CopyCheckpoint>;

/** The fields of one scope that have files on some owner. */
interface WithFiles {
  context: ScopeFields;
  fields: ResourceField[];
}

async function findOwnersFiles(job: CopyJob, state: ShopState, files: HostedFiles): Promise<WithFiles[]> {
  const closed = await lackingAccess(job.admin, SCOPES);
  const found: WithFiles[] = [];
  for (const scope of SCOPES.filter((candidate) => !closed.includes(candidate))) {
    const context = await loadScopeFields(job.admin, scope, { state });
    const editable = context.fields.filter(({ lock }) => !lock);
    const byKey = new Map(
      editable.flatMap((field) => metafieldKeysOf([field], otherLocales(context.shop)).map((key) => [key, field])),
    );
    const fields = new Set<ResourceField>();
    for await (const metafields of byKey.size > 0 ? allMetafieldsIn(job, scope, state.shopId) : [])
      for (const metafield of metafields.filter(({ value }) => mentionsHostedFile(value))) {
        const field = byKey.get(fullKey(metafield));
        if (!field) continue;
        files.note(metafield, metafield.__parentId, field.label);
        fields.add(field);
      }
    if (fields.size > 0) found.push({ context, fields: [...fields] });
  }
  return found;
}

const isRefusal = (error: unknown): error is Error => error instanceof InvalidInput || error instanceof ShopifyRefused;

async function saveGlobals(job: CopyJob, before: ShopState, copies: Copies, failures: Failures): Promise<void> {
  const due = before.schema.globals
    .map((global) => ({ global, files: filesInGlobals(before, [global]) }))
    .filter(({ files }) => files.size > 0);
  for (const [index, { global, files }] of due.entries()) {
    await job.report("Saving the new addresses", index, due.length);
    try {
      await commit(job.admin, async (state) => {
        const proposal = proposalWithCopies(
          state,
          state.schema.globals.filter(({ name }) => name === global.name),
          copies,
        );
        if (proposal.changes.length > 0) await job.remember({ isCommitted: true });
        return proposal;
      });
    } catch (error) {
      if (!isRefusal(error)) throw error;
      for (const path of files.keys())
        if (!failures.has(path))
          failures.set(path, `It is in Files, but its new address couldn't be saved. ${error.message}`);
    }
  }
}

async function itemsFor(
  admin: Admin,
  { context, fields }: WithFiles,
  owner: OwnerMetafields,
  copies: Copies,
): Promise<PlannedItem[]> {
  const [key] = [...owner.metafields].find(([, { value }]) => mentionsHostedFile(value)) ?? [];
  if (key === undefined) return [];
  const content = ownerState(context.state, context.fields, owner.metafields);
  try {
    const proposal = { ...proposalWithCopies(content, fields, copies), content };
    return proposal.changes.length > 0
      ? itemsForWrites(owner, await prepareOwn(admin, proposal, { isPreview: true }))
      : [];
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return [{ ownerId: owner.id, key, before: null, after: null, status: "failed", message: error.message }];
  }
}

function failureItems(files: HostedFiles, failures: Failures): PlannedItem[] {
  return [...files]
    .filter(([path]) => failures.has(path))
    .map(([path, { source, ownerId, label }]) => ({
      ...{ ownerId, key: label, after: null, status: "failed", message: failures.get(path) },
      before: { namespace: "", key: "", type: "url", value: source, compareDigest: "" },
    }));
}

async function runCopy(job: CopyJob): Promise<void> {
  const { admin } = job;
  await planOnce(job, async () => {
    const state = await loadWritableState(admin);
    const files = filesInGlobals(state);
    const scopes = await findOwnersFiles(job, state, files);
    const failures: Failures = new Map();
    const copies = await fetchFiles(job, files, failures);
    await saveGlobals(job, state, copies, failures);
    for (const own of scopes)
      for await (const owners of ownersWith(job, own.context, keysToRead(own.context, own.fields))) {
        const items = [];
        for (const owner of owners) items.push(...(await itemsFor(admin, own, owner, copies)));
        await addValueItems(job, items);
      }
    await addItems(job, failureItems(files, failures));
    const rest = failures.size > 0 ? " The others keep their addresses at Accentuate." : "";
    await job.remember({
      summary: `Copied ${(files.size - failures.size).toLocaleString("en")} of ${countOf(files.size, "file")} to Shopify's Files.${rest}`,
    });
  });
  if ((await db.jobItem.count({ where: { ...job.items, isValue: true }, take: 1 })) > 0)
    await commitItems(job, valueWriter, { isValue: true });
}

/** The two sides of a value that a copy or its Undo rewrote, as the names of the files that moved. */
export function describeCopied({ before, after }: Item): { before: string; after: string } {
  const [old, next] = [new HostedFiles(), new HostedFiles()];
  if (before) old.note(before, "", "");
  if (after) next.note({ ...before, ...after } as Metafield, "", "");
  const moved = [...new Set(old.keys()).symmetricDifference(new Set(next.keys()))];
  const names = shorten(moved.map((path) => path.split("/").at(-1)).join(", "));
  const [there, here] = [`On Accentuate's servers: ${names}`, `In Shopify's Files: ${names}`];
  return old.size > next.size ? { before: there, after: here } : { before: here, after: there };
}

export const COPY_JOB: JobKind<object, CopyCheckpoint> = { name: "copy-images", run: runCopy };

export function startCopy(admin: Admin): Promise<JobView> {
  return startJob(admin, COPY_JOB, "Copy images to Shopify", {});
}

export const copyImagesShape = z.object({ answer: answerShape });

export function copyImages(admin: Admin, { answer }: z.infer<typeof copyImagesShape>): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    const last = await latestJob(admin.shop, COPY_JOB);
    if (last && !last.finishedAt) return viewJob(last);
    await loadWritableState(admin);
    const notes = [
      "Shopify fetches every file that is on Accentuate's servers into Content → Files. Your shared content, and the fields of your products and other pages, get the new addresses. Any that can't be fetched stays as it is, and is listed.",
      "If your theme has Accentuate resize or crop images, its resize options, such as w_200, will stop having an effect. The images still load, but uncropped and at full size.",
      "You can undo this. The copies then stay in Files.",
    ];
    requireAnswer(
      COPY_JOB.name,
      { title: "Copy images to Shopify?", notes, decisions: [], confirmLabel: "Copy images" },
      answer,
    );
    return startCopy(admin);
  });
}
