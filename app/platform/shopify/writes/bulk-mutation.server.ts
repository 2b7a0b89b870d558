import { setImmediate as yieldToOthers } from "node:timers/promises";
import type { TadaDocumentNode } from "gql.tada";
import { print } from "graphql";
import type { Admin } from "../client/admin-client.server";
import { awaitBulk, bulkLines, type BulkResult } from "../queries/bulk-operations.server";
import { ShopifyRefused } from "../client/errors";
import { graphql } from "../client/graphql";
import { inBatches } from "../queries/paging";
import { uploadFile } from "./files.server";

const RUN_MUTATION = graphql(`
  mutation RunBulkMutation($mutation: String!, $path: String!) {
    started: bulkOperationRunMutation(mutation: $mutation, stagedUploadPath: $path) {
      bulkOperation {
        id
      }
      userErrors {
        code
        message
      }
    }
  }
`);

const LINES_AT_ONCE = 250;

/** Shopify's reply to one call of a mutation. */
export interface MutationReply<Result> {
  data?: Result | null;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** One call, whose refusal comes back as it would on a line of a bulk mutation. */
export async function mutateOnce<Result, Variables>(
  admin: Admin,
  mutation: TadaDocumentNode<Result, Variables>,
  variables: Variables,
): Promise<MutationReply<Result>> {
  try {
    return { data: await admin.request(mutation, variables) };
  } catch (error) {
    if (!(error instanceof ShopifyRefused)) throw error;
    return { errors: [{ message: error.message, extensions: { code: error.code } }] };
  }
}

/** Nothing where Shopify refuses, for any reason. */
async function startBulkMutation(admin: Admin, mutation: string, lines: Blob[]): Promise<string | undefined> {
  try {
    const file = new File(lines, "variables.jsonl", { type: "text/jsonl" });
    const staged = await uploadFile(admin, "BULK_MUTATION_VARIABLES", file);
    const path = staged?.parameters.find(({ name }) => name === "key")?.value;
    return path && (await admin.request(RUN_MUTATION, { mutation, path })).started?.bulkOperation?.id;
  } catch (error) {
    if (error instanceof ShopifyRefused) return undefined;
    throw error;
  }
}

/**
 * Runs `mutation` once for each of `calls`, in no particular order, and gives a reply for each that is known.
 * It gives nothing at all where Shopify won't run it in bulk.
 */
export async function mutateInBulk<Result, Variables>(
  admin: Admin,
  mutation: TadaDocumentNode<Result, Variables>,
  calls: Variables[],
  wait = (id: string): Promise<BulkResult> => awaitBulk(admin, id),
): Promise<(MutationReply<Result> | undefined)[] | undefined> {
  const parts: Blob[] = [];
  for (const batch of inBatches(calls, LINES_AT_ONCE)) {
    parts.push(new Blob([batch.map((variables) => `${JSON.stringify(variables)}\n`).join("")]));
    await yieldToOthers();
  }
  const id = await startBulkMutation(admin, print(mutation), parts.splice(0));
  if (!id) return undefined;
  const result = await wait(id);
  const replies: MutationReply<Result>[] = [];
  for await (const line of result.isComplete ? bulkLines<MutationReply<Result> & { __lineNumber: number }>(result) : [])
    replies[line.__lineNumber] = line;
  return replies;
}
