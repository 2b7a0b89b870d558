import { dequal } from "dequal";
import { z } from "zod";
import { Conflict, requireNoErrors, type Versioned } from "~/model/base/errors";
import type { ImageService } from "~/model/base/images";
import { versioned } from "~/model/base/version.server";
import { imageServiceOf, serviceChanges, serviceInputShape } from "~/model/content/shop/image-settings";
import { serviceFrom } from "~/model/field-types/media/image-services";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit } from "~/store/commit.server";

export const setImageServiceShape = z.object({ value: serviceInputShape.nullable(), version: z.string() });

/** Null gives the images back to Shopify. No address of the service is ever requested. */
export async function setImageService(
  admin: Admin,
  { value, version }: z.infer<typeof setImageServiceShape>,
): Promise<Versioned<ImageService | null>> {
  const { service = null, errors = {} } = value ? serviceFrom(value) : {};
  requireNoErrors(errors);
  const { state } = await commit(admin, (stored) => {
    const current = versioned(imageServiceOf(stored));
    if (current.version !== version && !dequal(current.value, service)) throw new Conflict(current);
    return { changes: serviceChanges(stored, service) };
  });
  return versioned(imageServiceOf(state));
}
