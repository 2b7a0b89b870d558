import { splitKey } from "~/model/base/metafield";
import { queryInBulk } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import {
  chosenMetafieldsQuery,
  ownerFromLine,
  type OwnerLine,
  type OwnerMetafields,
} from "~/platform/shopify/owners/owner-queries.server";
import { MAX_PAGE_SIZE } from "~/platform/shopify/queries/paging";
import { Resources, type Resource } from "~/platform/shopify/resources/resources.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import { portableName } from "../planning/resource-names.server";

export interface SheetOwner extends OwnerMetafields {
  /** Both are empty for customers and orders, whose names the app never stores, and for the shop. */
  handle: string;
  title: string;
  productId?: string;
  /** Of a variant that was read in bulk. */
  sku?: string | null;
}

export type OwnerBatches = AsyncIterable<SheetOwner[]> | Iterable<SheetOwner[]>;

/** What `Scope.identity` selects. */
interface Identity {
  handle?: string;
  title?: string;
  variantTitle?: string;
  sku?: string | null;
  product?: { id: string; handle: string };
  blog?: { handle: string };
}

// Up to this many are exported while the caller waits.
const MAX_READ_DIRECTLY = 2000;

export function sheetOwner({ identity }: Scope, resource: Resource): SheetOwner {
  const { id, title, product, metafields } = resource;
  const named = identity ? { handle: portableName(resource), title } : { handle: "", title: "" };
  return { id, metafields, productId: product?.id, ...named };
}

function fromLine({
  handle = "",
  title = "",
  variantTitle = "",
  sku,
  product,
  blog,
  ...line
}: OwnerLine & Identity): SheetOwner {
  const name = portableName({
    id: line.id,
    handle: blog ? `${blog.handle}/${handle}` : handle,
    product: product && { ...product, variantTitle },
  });
  return { ...ownerFromLine(line), handle: name, title, sku, productId: product?.id };
}

async function readDirectly(admin: Admin, scope: Scope, keys: string[]): Promise<SheetOwner[]> {
  const resources = await Array.fromAsync(new Resources(admin, scope, keys).where({}, MAX_PAGE_SIZE));
  return resources.map((resource) => sheetOwner(scope, resource));
}

export async function* allOwners(job: Job, scope: Scope, keys: string[]): AsyncGenerator<SheetOwner[]> {
  if (!scope.connection) {
    yield await readDirectly(job.admin, scope, keys);
    return;
  }
  const query = chosenMetafieldsQuery(scope, keys.map(splitKey), { also: scope.identity });
  for await (const lines of queryInBulk<OwnerLine & Identity>(job, `Reading ${scope.plural.toLowerCase()}`, query))
    yield lines.map(fromLine);
}

/** The first of a scope's handles. One more than `MAX_READ_DIRECTLY` means that there are more. */
export async function someHandles(admin: Admin, scope: Scope): Promise<string[]> {
  const handles: string[] = [];
  for await (const handle of scope.connection ? new Resources(admin, scope).handles() : [])
    if (handles.push(handle) > MAX_READ_DIRECTLY) break;
  return handles;
}

/** Nothing where there are too many to read without a job. */
export async function ownersToExport(
  admin: Admin,
  scope: Scope,
  keys: string[],
  job?: Job,
): Promise<OwnerBatches | undefined> {
  if (job) return allOwners(job, scope, keys);
  return (await someHandles(admin, scope)).length > MAX_READ_DIRECTLY
    ? undefined
    : [await readDirectly(admin, scope, keys)];
}
