import type { Upload } from "~/model/base/uploads";
import { ShopifyRefused } from "../errors";
import { adminFor, MERCHANT_RETRIES, type Admin } from "../gateway.server";
import { graphql } from "../graphql";

export interface StagedUpload {
  url: string;
  resourceUrl: string;
  parameters: { name: string; value: string }[];
}

const STAGE_UPLOAD = graphql(`
  mutation StageUpload($input: [StagedUploadInput!]!) {
    stagedUploadsCreate(input: $input) {
      stagedTargets {
        url
        resourceUrl
        parameters {
          name
          value
        }
      }
      userErrors {
        message
      }
    }
  }
`);

const CREATE_FILE = graphql(`
  mutation CreateFile($files: [FileCreateInput!]!) {
    fileCreate(files: $files) {
      files {
        id
      }
      userErrors {
        message
      }
    }
  }
`);

export async function stageFile(
  admin: Admin,
  resource: "IMAGE" | "BULK_MUTATION_VARIABLES",
  { filename, mimeType, size }: Upload,
): Promise<StagedUpload> {
  const input = [{ filename, mimeType, fileSize: String(size), resource, httpMethod: "POST" } as const];
  const { stagedUploadsCreate: answer } = await admin.request(STAGE_UPLOAD, { input });
  const { url, resourceUrl, parameters = [] } = answer?.stagedTargets?.[0] ?? {};
  if (!url || !resourceUrl) throw new ShopifyRefused(answer?.userErrors[0]?.message ?? "No place to upload to.");
  return { url, resourceUrl, parameters };
}

/** Gives the new file's id. It is tried once, since a repeat would make a second file. */
export async function createImage({ shop }: Admin, resourceUrl: string): Promise<string> {
  const admin = adminFor(shop, { ...MERCHANT_RETRIES, retries: 0 });
  const { fileCreate: answer } = await admin.request(CREATE_FILE, {
    files: [{ originalSource: resourceUrl, contentType: "IMAGE" }],
  });
  const id = answer?.files?.[0]?.id;
  if (!id) throw new ShopifyRefused(answer?.userErrors[0]?.message ?? "No file was made.");
  return id;
}
