import type { Upload } from "~/model/base/uploads";
import { ShopifyRefused } from "../client/errors";
import { adminFor, MERCHANT_RETRIES, type Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";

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

/** From Node 24.16 on, a blob that has been read by its own `stream` is never freed (nodejs/node#63574). */
class FreeableFile extends File {
  override stream(): ReturnType<File["stream"]> {
    return new ReadableStream({
      start: async (controller) => {
        controller.enqueue(await this.bytes());
        controller.close();
      },
    });
  }
}

/** Nothing where Shopify's storage didn't take it. */
export async function uploadFile(
  admin: Admin,
  resource: Parameters<typeof stageFile>[1],
  file: File,
): Promise<StagedUpload | undefined> {
  const staged = await stageFile(admin, resource, { filename: file.name, mimeType: file.type, size: file.size });
  const body = new FormData();
  for (const { name, value } of staged.parameters) body.append(name, value);
  body.append("file", new FreeableFile([file], file.name, { type: file.type }));
  const response = await fetch(staged.url, { method: "POST", body }).catch(() => undefined);
  return response?.ok ? staged : undefined;
}

/** Gives the new files' ids. It is tried once, since a repeat would make each file twice. */
export async function createFiles(
  { shop }: Admin,
  files: { originalSource: string; contentType: "IMAGE" | "FILE" }[],
): Promise<string[]> {
  const admin = adminFor(shop, { ...MERCHANT_RETRIES, retries: 0 });
  const { fileCreate: answer } = await admin.request(CREATE_FILE, { files });
  if (answer?.files?.length !== files.length)
    throw new ShopifyRefused(answer?.userErrors[0]?.message ?? "No file was made.");
  return answer.files.map(({ id }) => id);
}

export async function createImageFrom(admin: Admin, originalSource: string): Promise<string> {
  const [id = ""] = await createFiles(admin, [{ originalSource, contentType: "IMAGE" }]);
  return id;
}
