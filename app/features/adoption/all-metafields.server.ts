import type { Metafield } from "~/model/base/metafield";
import { queryInBulk } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import { listMetafields } from "~/platform/shopify/metafields/read-metafields.server";
import { allMetafieldsQuery, type MetafieldLine } from "~/platform/shopify/owners/owner-queries.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";

/** Every metafield of every owner in a scope, in batches. */
export async function* allMetafieldsIn(
  job: Job,
  scope: Scope,
  shopId: string,
): AsyncGenerator<(Metafield & { __parentId: string })[]> {
  if (!scope.connection) {
    yield (await listMetafields(job.admin, shopId)).map((metafield) => ({ ...metafield, __parentId: shopId }));
    return;
  }
  for await (const lines of queryInBulk<MetafieldLine>(
    job,
    `Reading ${scope.plural.toLowerCase()}`,
    allMetafieldsQuery(scope),
  ))
    yield lines.filter((line) => "__parentId" in line);
}
