import type { Rollup } from "vite";

const SHARED_FROM_PAGES = 3;

/** How many pages load each module before they can start. */
function countPages({ getModuleIds, getModuleInfo }: Rollup.ManualChunkMeta): Map<string, number> {
  const counts = new Map<string, number>();
  for (const entry of [...getModuleIds()].filter((id) => getModuleInfo(id)?.isEntry)) {
    const reached = new Set([entry]);
    for (const id of reached) {
      counts.set(id, (counts.get(id) ?? 0) + 1);
      for (const imported of getModuleInfo(id)?.importedIds ?? []) reached.add(imported);
    }
  }
  return counts;
}

/**
 * Puts what several of the admin's pages share into two files, of which the libraries' seldom changes. Left to itself,
 * Rollup makes a file for each set of pages, and the 80 requests of one page hold up its first paint.
 */
export function sharedChunks(): Rollup.GetManualChunk {
  let counts: Map<string, number> | undefined;
  return (id, graph) => {
    counts ??= countPages(graph);
    if ((counts.get(id) ?? 0) < SHARED_FROM_PAGES) return undefined;
    return id.includes("/node_modules/") || id.startsWith("\0") ? "libraries" : "shared";
  };
}
