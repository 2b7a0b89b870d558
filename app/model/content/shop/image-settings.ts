// The image service and the focal points, each in a shop metafield of its own. A value doesn't hold its image's point,
// since themes read values as they are, and a resource field's value is only a file's id.
import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import {
  FOCAL_POINTS_METAFIELD,
  IMAGE_SERVICE_METAFIELD,
  IMAGE_SERVICE_NAMES,
  type FocalPoint,
  type FocalPoints,
  type ImageService,
  type ImageSettings,
} from "~/model/base/images";
import { isObject, parseJson, type JsonObject } from "~/model/base/json";
import {
  deletionOf,
  fullKey,
  jsonChange,
  sizeError,
  type MetafieldChange,
  type MetafieldName,
} from "~/model/base/metafield";
import { templateErrors } from "~/model/field-types/media/image-services";
import type { ShopState } from "./shop-state";

const percent = z.int().min(0).max(100);
export const focalPointShape = z.object({ x: percent, y: percent });

export const serviceInputShape = z.object({
  name: z.enum(IMAGE_SERVICE_NAMES),
  account: z.string().optional(),
  template: z.string().optional(),
  cropTemplate: z.string().optional(),
});

/** Others can write the metafield too, so its templates are checked whenever it is read. */
export const serviceShape: z.ZodType<ImageService> = serviceInputShape
  .extend({ template: z.string() })
  .refine((service) => Object.keys(templateErrors(service)).length === 0, "These templates can't be used.");

export const TOO_MANY_POINTS =
  "Shopify has no room for another focal point in this store. Remove the focal point of another image first.";

/** Nothing where something else than an object is stored. */
function storedObject({ metafields }: ShopState, name: MetafieldName): JsonObject | undefined {
  const content = parseJson(metafields.get(fullKey(name))?.value ?? "{}");
  return isObject(content) ? content : undefined;
}

export function imageServiceOf(state: ShopState): ImageService | null {
  return serviceShape.safeParse(storedObject(state, IMAGE_SERVICE_METAFIELD)).data ?? null;
}

export function isServiceUnreadable(state: ShopState): boolean {
  return state.metafields.has(fullKey(IMAGE_SERVICE_METAFIELD)) && !imageServiceOf(state);
}

export function focalPointsOf(state: ShopState): FocalPoints {
  const points = Object.entries(storedObject(state, FOCAL_POINTS_METAFIELD) ?? {}).flatMap(([file, stored]) => {
    const { data: point } = focalPointShape.safeParse(stored);
    return point && /^\d+$/.test(file) ? [[file, point] as const] : [];
  });
  return Object.fromEntries(points);
}

/** Nothing in a shop that uses neither. */
export function imageSettingsOf(state: ShopState): ImageSettings | undefined {
  const [service, focalPoints] = [imageServiceOf(state), focalPointsOf(state)];
  const settings = { ...(service && { service }), ...(Object.keys(focalPoints).length > 0 && { focalPoints }) };
  return Object.keys(settings).length > 0 ? settings : undefined;
}

function changesOf({ metafields }: ShopState, name: MetafieldName, content: object | null): MetafieldChange[] {
  const stored = metafields.get(fullKey(name));
  if (!content) return stored ? [deletionOf(stored)] : [];
  return [jsonChange(name, content, { stored, syntax: "native" })];
}

export function serviceChanges(state: ShopState, service: ImageService | null): MetafieldChange[] {
  return changesOf(state, IMAGE_SERVICE_METAFIELD, service);
}

/** Null removes a file's point. What others have stored for other files stays. */
export function focalPointChanges(state: ShopState, points: Record<string, FocalPoint | null>): MetafieldChange[] {
  if (Object.keys(points).length === 0) return [];
  const stored = storedObject(state, FOCAL_POINTS_METAFIELD);
  if (!stored)
    throw new InvalidInput({
      "": `The shop metafield ${fullKey(FOCAL_POINTS_METAFIELD)} can't be read. Mend or delete it to set focal points.`,
    });
  const kept = Object.entries({ ...stored, ...points }).filter(([, point]) => point !== null);
  const changes = changesOf(state, FOCAL_POINTS_METAFIELD, kept.length > 0 ? Object.fromEntries(kept) : null);
  if (changes.some(sizeError)) throw new InvalidInput({ "": TOO_MANY_POINTS });
  return changes;
}
