import { dequal } from "dequal";
import { z } from "zod";
import { Conflict, InvalidInput } from "~/model/base/errors";
import type { FocalPoints } from "~/model/base/images";
import { own } from "~/model/base/json";
import { numericId } from "~/model/base/resource";
import { versioned } from "~/model/base/version.server";
import { focalPointChanges, focalPointShape, focalPointsOf } from "~/model/content/shop/image-settings";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { FILES } from "~/platform/shopify/resources/linkable-kinds.server";
import { Resources } from "~/platform/shopify/resources/resources.server";
import { getSnapshot } from "~/projections/storefront/snapshot-store.server";
import { commit } from "~/store/commit.server";

export const readFocalPointsShape = z.object({});

/** From what the storefront is served, so that opening an editor costs no further call to Shopify. */
export async function readFocalPoints({ shop }: Admin): Promise<FocalPoints> {
  return (await getSnapshot(shop)).value.images?.focalPoints ?? {};
}

export const setFocalPointShape = z.object({
  id: z.string().regex(/^gid:\/\/shopify\/MediaImage\/\d{1,18}$/),
  /** The point that the merchant started from. */
  from: focalPointShape.nullable(),
  to: focalPointShape.nullable(),
});

export async function setFocalPoint(
  admin: Admin,
  { id, from, to }: z.infer<typeof setFocalPointShape>,
): Promise<FocalPoints> {
  if (to && !(await new Resources(admin, FILES).find(id)))
    throw new InvalidInput({ "": "This image is no longer in your Files." });
  const { state } = await commit(admin, (stored) => {
    const current = own(focalPointsOf(stored), numericId(id)) ?? null;
    if (!dequal(current, from) && !dequal(current, to)) throw new Conflict(versioned(current));
    return { changes: focalPointChanges(stored, { [numericId(id)]: to }) };
  });
  return focalPointsOf(state);
}
