const WIDTHS = [160, 320, 480, 640, 960, 1280, 1920, 2560, 3840];
// The most that Shopify's CDN serves in either direction.
const MAX_SIDE = 5760;

export const CROPS = ["1:1", "4:3", "3:4", "16:9"];

export interface Image {
  url: string;
  width: number;
  height: number;
}

export function cropRatio(crop: string | undefined): number | undefined {
  const [across = 1, down = 1] = crop?.split(":").map(Number) ?? [];
  return CROPS.includes(crop ?? "") ? across / down : undefined;
}

/** An image in Shopify's CDN, cropped around its center if asked, in widths that never exceed what the original has. */
export function imageSources({ url, width, height }: Image, crop: string | undefined): Image & { srcset: string } {
  const cropped = cropRatio(crop);
  const ratio = cropped ?? width / height;
  const largest = Math.max(1, Math.floor(Math.min(width, MAX_SIDE, Math.min(height, MAX_SIDE) * ratio) + 1e-6));
  const heightAt = (size: number): number => Math.max(1, Math.round(size / ratio));
  const urlAt = (size: number): string =>
    `${url}${url.includes("?") ? "&" : "?"}width=${size}${cropped ? `&height=${heightAt(size)}&crop=center` : ""}`;
  const sizes = [...WIDTHS.filter((size) => size < largest), largest];
  return {
    url: urlAt(largest),
    width: largest,
    height: heightAt(largest),
    srcset: sizes.map((size) => `${urlAt(size)} ${size}w`).join(", "),
  };
}
