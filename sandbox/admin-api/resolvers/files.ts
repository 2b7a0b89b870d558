import { randomUUID } from "node:crypto";
import { accentuateFile, isAccentuateHost } from "../../cdn/accentuate-cdn.ts";
import { fileUrl, stageUpload, takeUpload } from "../../cdn/file-routes.ts";
import { addFile, fileStatus, filesOf } from "../../shops/files.ts";
import { numericId, type ShopData, type ShopFile } from "../../shops/shop.ts";
import { paginate } from "../connection.ts";
import { notImplemented, requireImplemented, type Context, type Resolvers } from "../context.ts";
import type { ListArgs } from "../listing.ts";
import { search } from "../search.ts";
import { searchIndex } from "../../shops/list-index.ts";

interface StageInput {
  filename: string;
  mimeType: string;
  resource: string;
  httpMethod: string;
}

interface CreateInput {
  originalSource: string;
  contentType?: string;
  alt?: string;
}

const PROCESSING_MS = 1000;

function urlOnceReady(file: ShopFile, { platform, shop }: Context): string | null {
  return fileStatus(file) === "READY" ? fileUrl(platform, shop, file) : null;
}

function imageOf(file: ShopFile, _args: never, context: Context): object | null {
  const url = urlOnceReady(file, context);
  return url && file.size ? { ...file.size, url, altText: file.alt } : null;
}

/** What Shopify would download. The sandbox reaches no other host, and a failed download leaves no bytes. */
function download(source: string): { filename: string; mimeType: string; bytes: Buffer } | undefined {
  const url = URL.parse(source);
  if (!url || !isAccentuateHost(url.hostname)) return undefined;
  const filename = (url.pathname.split("/").at(-1) ?? "").replaceAll(/%20|[^\w.-]/g, "_");
  return { filename, ...(accentuateFile(url) ?? { mimeType: "", bytes: Buffer.alloc(0) }) };
}

/** Shopify's default for a name that is in use. */
function freeName(shop: ShopData, name: string): string {
  return filesOf(shop).some(({ filename }) => filename === name)
    ? name.replace(/(\.[^.]*)?$/, `_${randomUUID()}$1`)
    : name;
}

function failureOf({ content }: ShopFile): string {
  return content === "" ? "The file could not be downloaded." : "Media processing failed. The image is corrupt.";
}

const fileFields: Resolvers[string] = {
  fileStatus,
  fileErrors: (file: ShopFile) => (fileStatus(file) === "FAILED" ? [{ message: failureOf(file) }] : []),
  preview: (file: ShopFile | { preview: object }, args, context) =>
    "preview" in file ? file.preview : { image: imageOf(file, args, context) },
};

export const fileResolvers: Resolvers = {
  QueryRoot: {
    files: (_root, args: ListArgs, { shop }) => {
      if (args.sortKey !== "ID") throw notImplemented("sorting files");
      const found = searchIndex(shop, (indexed) =>
        search(filesOf(indexed), args.query, {
          default: ({ filename, alt }) => [filename, alt],
          filename: ({ filename }) => [filename],
          media_type: ({ kind }) => [kind === "MediaImage" ? "IMAGE" : "GENERIC_FILE"],
        }),
      );
      return paginate(found, args, ({ id }) => ["", numericId(id)]);
    },
  },
  MediaImage: { ...fileFields, image: imageOf },
  GenericFile: { ...fileFields, url: (file: ShopFile, _args, context) => urlOnceReady(file, context) },
  Image: {
    url: ({ url }: { url: string }, { transform }: { transform?: { maxWidth?: number } }) =>
      transform?.maxWidth ? `${url}${url.includes("?") ? "&" : "?"}width=${transform.maxWidth}` : url,
  },
  Mutation: {
    stagedUploadsCreate: (_root, { input }: { input: StageInput[] }, { platform, shop }) => {
      const stagedTargets = input.map(({ filename, mimeType, resource, httpMethod }) => {
        if (httpMethod !== "POST" || !["IMAGE", "FILE", "BULK_MUTATION_VARIABLES"].includes(resource))
          throw notImplemented(`a ${httpMethod} upload of ${resource}`);
        return stageUpload(platform, { shop: shop.name, filename, mimeType });
      });
      return { stagedTargets, userErrors: [] };
    },
    fileCreate: (_root, args: { files: CreateInput[] }, { shop }) => {
      const files = args.files.map((input) => {
        requireImplemented(input, ["originalSource", "contentType", "alt", "duplicateResolutionMode"], "fileCreate");
        const upload = takeUpload(shop, input.originalSource) ?? download(input.originalSource);
        if (!upload) throw notImplemented("files from anywhere but a finished staged upload or Accentuate's CDN");
        const { filename, mimeType, bytes } = upload;
        const isImage = input.contentType === "IMAGE";
        return addFile(shop, {
          filename: freeName(shop, filename),
          mimeType,
          bytes,
          isImage,
          alt: input.alt ?? "",
          readyAt: Date.now() + PROCESSING_MS,
        });
      });
      return { files, userErrors: [] };
    },
    fileDelete: (_root, { fileIds }: { fileIds: string[] }, { shop }) => {
      const deletedFileIds = filesOf(shop)
        .map(({ id }) => id)
        .filter((id) => fileIds.includes(id));
      for (const id of deletedFileIds) shop.resources.delete(id);
      return { deletedFileIds, userErrors: [] };
    },
  },
};
