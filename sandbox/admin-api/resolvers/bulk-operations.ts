import { GraphQLError } from "graphql";
import { takeUpload } from "../../cdn/file-routes.ts";
import { REVIEW_TYPE } from "../../definitions/product-reviews.ts";
import { checkedForBulk, isAllowedInBulk } from "../bulk-limits.ts";
import { mutationLines, queryLines, startBulkOperation, type BulkOperation } from "../bulk-runs.ts";
import type { Context, Resolvers } from "../context.ts";
import { prepare } from "../execute.ts";

const MAX_AT_ONCE = 5;
const MAX_UPLOAD_BYTES = 100_000_000;
// Shopify's guide for review apps gives a lower limit than its guide to bulk operations.
const MAX_REVIEW_BYTES = 20_000_000;
const NOT_ALLOWED = "You must use an allowed mutation name.";

function refusal(code: string | null, message: string): object {
  return { bulkOperation: null, userErrors: [{ code, message, field: null }] };
}

function findOperation(id: string, { shop, caller }: Context): BulkOperation | undefined {
  return shop.bulkOperations.find((operation) => operation.id === id && operation.appId === caller.appId);
}

function isActive({ status }: BulkOperation): boolean {
  return ["CREATED", "RUNNING", "CANCELING"].includes(status);
}

function start(
  type: BulkOperation["type"],
  context: Context,
  linesOf: () => Parameters<typeof startBulkOperation>[1],
): object {
  const active = context.shop.bulkOperations.filter(
    (other) => other.type === type && other.appId === context.caller.appId && isActive(other),
  );
  if (active.length >= MAX_AT_ONCE)
    return refusal("OPERATION_IN_PROGRESS", "Too many bulk operations are already in progress.");
  try {
    return { bulkOperation: startBulkOperation(type, linesOf(), context), userErrors: [] };
  } catch (error) {
    if (!(error instanceof GraphQLError || error instanceof SyntaxError)) throw error;
    if (error.message === NOT_ALLOWED) return refusal(null, NOT_ALLOWED);
    return refusal(type === "QUERY" ? "INVALID" : "INVALID_MUTATION", error.message);
  }
}

export const bulkResolvers: Resolvers = {
  QueryRoot: { bulkOperation: (_root, { id }: { id: string }, context) => findOperation(id, context) },
  Mutation: {
    bulkOperationRunQuery: (_root, { query }: { query: string }, context) => {
      return start("QUERY", context, () => queryLines(prepare({ query: checkedForBulk(query) }), context));
    },
    bulkOperationRunMutation: (
      _root,
      { mutation, stagedUploadPath }: { mutation: string; stagedUploadPath: string },
      context,
    ) => {
      const upload = takeUpload(context.shop, stagedUploadPath);
      if (!upload) return refusal("NO_SUCH_FILE", "The JSONL file could not be found.");
      if (
        upload.bytes.length > (upload.bytes.includes(`"type":"${REVIEW_TYPE}"`) ? MAX_REVIEW_BYTES : MAX_UPLOAD_BYTES)
      )
        return refusal("INVALID_STAGED_UPLOAD_FILE", "The file is too large.");
      if (context.shop.faults.refuseBulkMutations) return refusal(context.shop.faults.refusalCode ?? null, NOT_ALLOWED);
      const lines = upload.bytes.toString().split("\n").filter(Boolean);
      const prepareLine = (line: string): ReturnType<typeof prepare> =>
        prepare({ query: mutation, variables: JSON.parse(line) as Record<string, unknown> });
      return start("MUTATION", context, () => {
        if (!isAllowedInBulk(checkedForBulk(mutation))) throw new GraphQLError(NOT_ALLOWED);
        const operations = lines.map((line) => () => prepareLine(line));
        operations[0]?.();
        context.shop.stats.bulkMutationLines += lines.length;
        return mutationLines(operations, context);
      });
    },
    bulkOperationCancel: (_root, { id }: { id: string }, context) => {
      const operation = findOperation(id, context);
      if (!operation || !isActive(operation))
        return { bulkOperation: operation, userErrors: [{ field: ["id"], message: "It isn't running." }] };
      return { bulkOperation: Object.assign(operation, { status: "CANCELING" }), userErrors: [] };
    },
  },
};
