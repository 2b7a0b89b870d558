import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { checkUpload } from "~/model/base/uploads";
import { mimeTypeOf } from "~/model/field-types/media/file-kinds";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import {
  createFiles,
  createImageFrom,
  stageFile,
  uploadFile,
  type StagedUpload,
} from "~/platform/shopify/writes/files.server";
import { loadWritableState } from "./edit-lock.server";

export const stageUploadShape = z.object({
  filename: z.string().min(1).max(255),
  mimeType: z.string(),
  size: z.int().min(0),
});

export async function stageUpload(admin: Admin, upload: z.infer<typeof stageUploadShape>): Promise<StagedUpload> {
  const fault = checkUpload(upload);
  if (fault) throw new InvalidInput({ "": fault });
  await loadWritableState(admin);
  return stageFile(admin, "IMAGE", upload);
}

export const createFileShape = z.object({ resourceUrl: z.url() });

export async function createFile(admin: Admin, { resourceUrl }: z.infer<typeof createFileShape>): Promise<string> {
  await loadWritableState(admin);
  return createImageFrom(admin, resourceUrl);
}

/** Shopify fetches the addresses, some time after it has given the new files' ids. */
export function copyToFiles(admin: Admin, addresses: string[]): Promise<string[]> {
  return createFiles(
    admin,
    addresses.map((address) => ({
      originalSource: address,
      contentType: mimeTypeOf(address).startsWith("image/") ? "IMAGE" : "FILE",
    })),
  );
}

/** Gives the new file's id, or nothing where Shopify's storage didn't take it. */
export async function addImage(admin: Admin, file: File): Promise<string | undefined> {
  const staged = await uploadFile(admin, "IMAGE", file);
  return staged && createImageFrom(admin, staged.resourceUrl);
}
