import type { ResultOf, VariablesOf } from "gql.tada";
import { byteLength } from "~/model/base/metafield";
import { REVIEW } from "~/model/content/reviews/review-type";
import type { Job } from "~/platform/jobs/job.server";
import { ShopifyUnavailable } from "~/platform/shopify/client/errors";
import { mutateInBulk, mutateOnce, type MutationReply } from "~/platform/shopify/writes/bulk-mutation.server";
import { DELETE_ENTRY, UPSERT_ENTRY } from "~/platform/shopify/writes/entries.server";
import type { DueItem, Finding, ItemWriter, WriteResult } from "./commit-items.server";
import { withEditLock } from "./edit-lock.server";
import { hasContent, type EntryContent } from "./entry-values";
import { emitChange } from "./events.server";
import { markItems, type Item, type WriteJob } from "./items.server";
import { withEntries } from "./read-entries.server";

type Reply = MutationReply<ResultOf<typeof UPSERT_ENTRY>>;
type Variables = VariablesOf<typeof UPSERT_ENTRY>;

const MAX_REVIEW_LINES = 10_000;
const MAX_REVIEW_BYTES = 20_000_000;

/** An item keeps an entry's content in the place of a metafield's value. */
export function asItemValue(content: EntryContent | null): Item["before"] {
  return content && { namespace: "", key: "", type: "metaobject", value: JSON.stringify(content), compareDigest: "" };
}

export function entryContentOf(side: Item["after"]): EntryContent | null {
  return side && (JSON.parse(side.value) as EntryContent);
}

/** Both mutations give the same reply, so a deletion is typed as an upsert. */
function mutationFor({ after }: Item): typeof UPSERT_ENTRY {
  return after ? UPSERT_ENTRY : (DELETE_ENTRY as unknown as typeof UPSERT_ENTRY);
}

function variablesFor({ key: type, ownerId: handle, after, shopifyId: id }: DueItem): Variables {
  const content = entryContentOf(after);
  if (!content) return { id } as unknown as Variables;
  // An empty text clears a field.
  const fields = Object.entries(content.fields).flatMap(([key, value]) =>
    (id ?? value) ? { key, value: value ?? "" } : [],
  );
  const capabilities = content.status && { publishable: { status: content.status } };
  return { handle: { type, handle }, metaobject: { fields, capabilities } };
}

/** Whether a write that failed with this code may work on another try. */
export const isPassingCode = (code: string | null | undefined): boolean =>
  /^(INTERNAL_|THROTTLED|TIMEOUT)/.test(code ?? "");

function resultOf({ data, errors = [] }: Reply = {}): WriteResult {
  if (data?.written?.userErrors.length === 0) return "landed";
  const refusals = [
    ...errors.filter(({ extensions }) => !isPassingCode(extensions?.code)).map(({ message }) => message),
    ...(data?.written?.userErrors ?? [])
      .filter(({ code }) => !isPassingCode(code))
      .map(({ elementKey, message }) => (elementKey ? `${elementKey}: ${message}` : message)),
  ];
  return refusals.length > 0 ? { refusal: `Shopify refused this. ${refusals.join(" ")}` } : undefined;
}

async function inspect(job: WriteJob, items: Item[]): Promise<Finding[]> {
  const { hasSent, sentThrough = 0 } = job.checkpoint;
  const findings: Finding[] = [];
  for await (const pairs of withEntries(job, items[0]?.key ?? "", new Map(items.map((item) => [item.ownerId, item])))) {
    for (const [item, entry] of pairs) {
      // Before it is sent, an entry with the wanted content is someone else's work, which an undo must leave.
      if ((hasSent ?? item.id <= sentThrough) && hasContent(entry, entryContentOf(item.after)))
        findings.push({ item, state: "landed" });
      else if (hasContent(entry, entryContentOf(item.before), !item.after))
        findings.push({ item, state: "due", id: entry?.id });
      else
        findings.push({ item, state: "skipped", message: "It has changed in the meantime, so it was left as it is." });
    }
  }
  return findings;
}

async function finish(job: Job, landed: Item[]): Promise<void> {
  const changes = landed.map(({ key, ownerId, before, after }) => ({
    owner: { id: `${key}/${ownerId}` },
    before: entryContentOf(before),
    after: entryContentOf(after),
  }));
  await withEditLock(job.admin.shop, () => emitChange(job.admin, { kind: "entries", changes }));
  await markItems(job, landed, "done");
}

/** One write's failure doesn't keep the next from being tried. An outage stops the job at its next read. */
async function sendOne({ admin }: Job, item: DueItem): Promise<WriteResult> {
  try {
    return resultOf(await mutateOnce(admin, mutationFor(item), variablesFor(item)));
  } catch (error) {
    if (error instanceof ShopifyUnavailable) return undefined;
    throw error;
  }
}

/** An upload has one mutation. Shopify takes smaller ones of reviews than of other entries. */
function uploadsOf(items: DueItem[]): [typeof UPSERT_ENTRY, DueItem[]][] {
  const uploads: [typeof UPSERT_ENTRY, DueItem[]][] = [];
  for (const [mutation, own] of Map.groupBy(items, mutationFor)) {
    let [lines, bytes]: [DueItem[], number] = [[], 0];
    for (const item of own) {
      const size = item.key === REVIEW.type ? byteLength(JSON.stringify(variablesFor(item))) + 1 : 0;
      if (size > 0 && (lines.length === MAX_REVIEW_LINES || bytes + size > MAX_REVIEW_BYTES)) [lines, bytes] = [[], 0];
      if (lines.push(item) === 1) uploads.push([mutation, lines]);
      bytes += size;
    }
  }
  return uploads;
}

/** For items that are each one metaobject entry: `key` is its type, and `ownerId` its handle. */
export function entryWriter(job: WriteJob): ItemWriter {
  return {
    step: "Saving entries",
    maxDirect: 20,
    isConditional: false,
    finish: (landed) => finish(job, landed),
    inspect: (items) => inspect(job, items),
    async sendDirectly(items) {
      const results: WriteResult[] = [];
      for (const item of items) results.push(await sendOne(job, item));
      return results;
    },
    async sendInBulk(items, wait) {
      const results = new Map<Item, WriteResult>();
      for (const [mutation, own] of uploadsOf(items)) {
        const replies = await mutateInBulk(job.admin, mutation, own.map(variablesFor), wait);
        if (!replies && results.size === 0) return undefined;
        for (const [index, item] of own.entries()) results.set(item, resultOf(replies?.[index]));
      }
      return items.map((item) => results.get(item));
    },
  };
}
