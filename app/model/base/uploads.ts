export const IMAGE_TYPES = ["image/jpeg", "image/png", "image/gif", "image/webp", "image/heic", "image/svg+xml"];

// Shopify's limit for an image.
const MAX_IMAGE_BYTES = 20 * 1000 * 1000;

export interface Upload {
  filename: string;
  mimeType: string;
  size: number;
}

export function checkUpload({ filename, mimeType, size }: Upload): string | undefined {
  if (!IMAGE_TYPES.includes(mimeType))
    return `${filename} isn't an image. Choose a JPEG, PNG, GIF, WebP, HEIC or SVG file.`;
  if (size === 0) return `${filename} is empty. Choose another file.`;
  return size > MAX_IMAGE_BYTES ? `${filename} is over 20 MB. Choose a smaller image.` : undefined;
}
