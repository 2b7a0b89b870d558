import type { HistoryEntry } from "@prisma/client";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import type { Edit, ShopEdit } from "~/model/content/edits/edit";
import type { Content } from "~/model/content/values/tables";
import { db } from "~/platform/db/client.server";
import { createShopLock } from "~/platform/db/shop-locks.server";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Summary } from "./records";
import { NameHistory } from "./released-records";

const PAGE_SIZE = 20;
const oneAtATime = createShopLock("history");

/** An import of version 0.1.0 kept the content that it replaced with its job, and not under its change. */
async function importedEdits({ shop, changeId }: HistoryEntry, names: NameHistory): Promise<ShopEdit[]> {
  type Saves = { global: GlobalDefinition; before: Content; after: Content }[];
  const { saves = [] } =
    (await new ChunkedList<{ saves?: Saves }>({ shop, jobId: changeId }, "settlement").first()) ?? {};
  return saves.flatMap(({ global: definition, ...contents }) => {
    const [before = null, after = null] = [contents.before, contents.after].map((content) =>
      JSON.stringify({ definition, content }),
    );
    return names.globalEdits({ before, after });
  });
}

async function upgradeChange(records: HistoryEntry[], names: NameHistory): Promise<void> {
  const later = names.ids;
  const redefinitions = records.filter(({ kind }) => kind === "definition");
  const converted = new Map<HistoryEntry, Edit[]>(
    redefinitions.map((record) => [record, names.globalEdits(record, names.passBack(record))]),
  );
  for (const record of records.filter(({ edits }) => edits === null)) {
    const { shop, id, kind, subject } = record;
    const isOfGlobal = ["definition", "values", "translations"].includes(kind);
    // The record of a definition has the same two versions, and so all the edits.
    const isTwin =
      kind === "values" &&
      redefinitions.some(({ before, after }) => before === record.before && after === record.after);
    let edits = converted.get(record) ?? [];
    if (kind === "job") edits = records.length === 1 ? await importedEdits(record, names) : [];
    else if (kind === "values" && !isTwin) edits = names.globalEdits(record);
    else if (!["definition", "values", "schedule"].includes(kind)) edits = names.otherEdits(record);
    const isDeleted = redefinitions.some((other) => other.subject === subject && !other.after);
    const summary = {
      ...(JSON.parse(record.summary) as Summary),
      ...(kind === "job" && { targetIds: names.ids }),
      ...(kind === "references" && { labels: (JSON.parse(record.before ?? "{}") as Summary).labels }),
    };
    const items = kind === "job" ? await db.jobItem.count({ where: { shop, jobId: subject, status: "done" } }) : 0;
    const subjectId = isOfGlobal ? names.idOf(subject, isDeleted ? names.ids : later) : subject;
    const data = {
      subjectId,
      edits: JSON.stringify(edits),
      count: edits.length + items,
      summary: JSON.stringify(summary),
    };
    await db.historyEntry.updateMany({ where: { shop, id }, data });
  }
}

/** Gives the records that a release wrote their edits, once. Every reader of the log calls it first. */
export async function upgradeRecords(shop: string): Promise<void> {
  const isDue = async (): Promise<boolean> =>
    (await db.historyEntry.count({ where: { shop, subjectId: null }, take: 1 })) > 0;
  if (!(await isDue())) return;
  await oneAtATime(shop, async () => {
    const names = new NameHistory();
    let change: HistoryEntry[] = [];
    for (let below: number | undefined, more = await isDue(); more;) {
      const where = { shop, format: 1, id: { lt: below } };
      const page: HistoryEntry[] = await db.historyEntry.findMany({ where, orderBy: { id: "desc" }, take: PAGE_SIZE });
      for (const record of page) {
        if (change[0] && change[0].changeId !== record.changeId) await upgradeChange(change.splice(0), names);
        change = [...change, record];
      }
      [below, more] = [page.at(-1)?.id, page.length === PAGE_SIZE];
    }
    await upgradeChange(change, names);
  });
}
