import type { MetafieldName } from "./metafield";

export const IMAGE_SERVICE_METAFIELD: MetafieldName = { namespace: "global_fields", key: "image_service" };
export const FOCAL_POINTS_METAFIELD: MetafieldName = { namespace: "global_fields", key: "focal_points" };

/** The part of an image that a crop keeps, in whole percent from its left and its top. */
export type FocalPoint = Record<"x" | "y", number>;

/** By the number at the end of a file's id, which is all that Liquid knows of that id. */
export type FocalPoints = Record<string, FocalPoint>;

export const IMAGE_SERVICE_NAMES = ["twicpics", "cloudinary", "imgix", "template"] as const;
export type ImageServiceName = (typeof IMAGE_SERVICE_NAMES)[number];

/** A named service is stored with its templates, so that Liquid needn't know one service from another. */
export interface ImageService {
  name: ImageServiceName;
  /** The domain or the cloud name that a named service's templates were made from. */
  account?: string;
  template: string;
  /** Without it, Shopify serves the images of fields that crop. */
  cropTemplate?: string;
}

/** What decides an image's addresses, besides the image and its field. */
export interface ImageSettings {
  service?: ImageService;
  focalPoints?: FocalPoints;
}

/** For a key of `FocalPoints`. */
export function idOfImage(number: string): string {
  return `gid://shopify/MediaImage/${number}`;
}

export function describeFocalPoint(point: FocalPoint | null): string {
  return point ? `${point.x}% from the left, ${point.y}% from the top` : "Center";
}
