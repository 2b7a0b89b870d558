import { z } from "zod";
import { InvalidInput, NotFound } from "~/model/base/errors";
import type { ResourceSummary } from "~/model/base/resource";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { FILE_STATES, FILES, requireLinkableKind } from "~/platform/shopify/resources/linkable-kinds.server";
import { Resources, withoutMetafields } from "~/platform/shopify/resources/resources.server";
import { filterQuery } from "~/platform/shopify/queries/search-query";

const PAGE_SIZE = 25;

export const findResourcesShape = z.object({
  kind: z.string(),
  text: z.string().max(255),
  after: z.string().nullish(),
  metaobjectType: z.string().optional(),
  imagesOnly: z.boolean().optional(),
});

export interface FoundResources {
  resources: ResourceSummary[];
  /** The cursor of the next page, if there is one. */
  more: string | null;
}

export async function findResources(admin: Admin, input: z.infer<typeof findResourcesShape>): Promise<FoundResources> {
  const { text, after, metaobjectType: type } = input;
  const narrowedTo = input.imagesOnly ? filterQuery({ media_type: "IMAGE" }) : undefined;
  const { nodes, pageInfo } = await new Resources(admin, requireLinkableKind(input.kind)).search({
    text,
    after,
    type,
    narrowedTo,
    size: PAGE_SIZE,
  });
  return { resources: nodes.map(withoutMetafields), more: pageInfo.hasNextPage ? pageInfo.endCursor : null };
}

export const checkFileShape = z.object({ id: z.string() });

/** Null while Shopify is still processing it. */
export async function checkFile(admin: Admin, { id }: z.infer<typeof checkFileShape>): Promise<ResourceSummary | null> {
  const file = await new Resources(admin, FILES).find(id);
  if (!file) throw new NotFound("The file was deleted.");
  if (file.hiddenAs === FILE_STATES.failed)
    throw new InvalidInput({ "": "Shopify couldn't read this image. Save it again as a JPEG or PNG, and retry." });
  return file.hiddenAs === null ? withoutMetafields(file) : null;
}
