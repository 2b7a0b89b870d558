import { queryInBulk } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import { allEntriesQuery, findEntriesByHandle, type Entry } from "~/platform/shopify/custom-data/metaobjects.server";
import { inBatches } from "~/platform/shopify/queries/paging";

// For more than this many, a bulk query over all the entries comes first.
const MAX_LOOKED_UP = 250;

export function allEntries(job: Job, type: string): AsyncGenerator<Entry[]> {
  return queryInBulk<Entry>(job, "Reading entries", allEntriesQuery(type));
}

/** Pairs what is wanted for each handle with its entry, if it has one, in batches. */
export async function* withEntries<Wanted>(
  job: Job,
  type: string,
  wanted: Map<string, Wanted>,
): AsyncGenerator<[Wanted, Entry | undefined][]> {
  const waiting = new Map(wanted);
  for await (const entries of wanted.size > MAX_LOOKED_UP ? allEntries(job, type) : []) {
    yield entries.flatMap((entry): [Wanted, Entry][] => {
      const own = waiting.get(entry.handle);
      return own !== undefined && waiting.delete(entry.handle) ? [[own, entry]] : [];
    });
  }
  // The list may lag. An entry that it missed would be overwritten as a new one, and deleted by an undo.
  for (const [number, rest] of inBatches([...waiting], MAX_LOOKED_UP).entries()) {
    if (number > 0) await job.report("Reading entries", number * MAX_LOOKED_UP, waiting.size);
    const entries = await findEntriesByHandle(
      job.admin,
      type,
      rest.map(([handle]) => handle),
    );
    yield rest.map(([handle, own]) => [own, entries.find((entry) => entry.handle === handle)]);
  }
}
