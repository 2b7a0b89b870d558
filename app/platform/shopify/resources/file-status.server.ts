import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import { inBatches } from "../queries/paging";

const FILE_STATUS = graphql(`
  query FileStatus($ids: [ID!]!) {
    nodes(ids: $ids) {
      id
      ... on File {
        fileStatus
        fileErrors {
          message
        }
      }
      ... on MediaImage {
        image {
          url
        }
      }
      ... on GenericFile {
        url
      }
    }
  }
`);

const BATCH_SIZE = 100;

/** It has neither an address nor a failure while Shopify is working on it. */
export interface FileStatus {
  id: string;
  url?: string;
  failure?: string;
}

/** By id. A file that is gone is left out. */
export async function readFileStatuses(admin: Admin, ids: string[]): Promise<Map<string, FileStatus>> {
  const statuses = new Map<string, FileStatus>();
  for (const batch of inBatches(ids, BATCH_SIZE)) {
    for (const node of (await admin.request(FILE_STATUS, { ids: batch })).nodes) {
      if (!node || !("fileStatus" in node)) continue;
      const { id, fileStatus, fileErrors } = node;
      const url = "image" in node ? node.image?.url : "url" in node ? node.url : null;
      const failure = fileErrors[0]?.message ?? "Shopify gave no reason.";
      statuses.set(id, { id, ...(fileStatus === "FAILED" ? { failure } : fileStatus === "READY" && url && { url }) });
    }
  }
  return statuses;
}
