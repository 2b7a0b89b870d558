import { queryInBulk } from "~/jobs/bulk-steps.server";
import type { Job } from "~/jobs/run-job.server";
import { allEntriesQuery, findEntriesByHandle, type Entry } from "~/shopify/metaobjects.server";
import { inBatches } from "~/shopify/paging";

// Up to this many are looked up one by one. More take a bulk query over all the entries.
const MAX_LOOKED_UP = 250;

export function allEntries(job: Job, type: string): AsyncGenerator<Entry[]> {
  return queryInBulk<Entry>(job, "Reading entries", allEntriesQuery(type));
}

/** Pairs what is wanted for each handle with its entry, in batches. Those that have none come last. */
export async function* withEntries<Wanted>(
  job: Job,
  type: string,
  wanted: Map<string, Wanted>,
): AsyncGenerator<[Wanted, Entry | undefined][]> {
  const waiting = new Map(wanted);
  const batches =
    wanted.size > MAX_LOOKED_UP
      ? allEntries(job, type)
      : [await findEntriesByHandle(job.admin, type, [...wanted.keys()])];
  for await (const entries of batches) {
    yield entries.flatMap((entry): [Wanted, Entry][] => {
      const own = waiting.get(entry.handle);
      return own !== undefined && waiting.delete(entry.handle) ? [[own, entry]] : [];
    });
  }
  for (const rest of inBatches([...waiting.values()], MAX_LOOKED_UP)) yield rest.map((own) => [own, undefined]);
}
