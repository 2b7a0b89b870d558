import { imageSize } from "image-size";
import { addResource, type ShopData, type ShopFile } from "./shop.ts";

export interface NewFile {
  filename: string;
  mimeType: string;
  alt: string;
  bytes: Buffer;
  isImage: boolean;
  readyAt: number;
}

export function measure(bytes: Buffer): ShopFile["size"] {
  try {
    const { width, height } = imageSize(bytes);
    return { width, height };
  } catch {
    return null;
  }
}

export function addFile(shop: ShopData, { bytes, isImage, ...details }: NewFile): ShopFile {
  const content = { ...details, content: bytes.toString("base64"), size: isImage ? measure(bytes) : null };
  return isImage ? addResource(shop, "MediaImage", content) : addResource(shop, "GenericFile", content);
}

export function fileStatus({ kind, readyAt, size, content }: ShopFile): "PROCESSING" | "READY" | "FAILED" {
  if (Date.now() < readyAt) return "PROCESSING";
  return content === "" || (kind === "MediaImage" && !size) ? "FAILED" : "READY";
}

export function filesOf(shop: ShopData): ShopFile[] {
  return [...shop.resources.values()].filter(
    (resource) => resource.kind === "MediaImage" || resource.kind === "GenericFile",
  );
}
