import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { keepDownload } from "../cdn/downloads.ts";
import { holdWhile } from "../shops/faults.ts";
import { gid, nextId, timestamp } from "../shops/shop.ts";
import { sendWebhook } from "../webhooks.ts";
import { announceChanges } from "./announce-changes.ts";
import type { Context } from "./context.ts";
import type { PreparedOperation } from "./execute.ts";

export interface BulkOperation {
  kind: "BulkOperation";
  id: string;
  appId: number;
  type: "QUERY" | "MUTATION";
  status: "CREATED" | "RUNNING" | "COMPLETED" | "FAILED" | "CANCELING" | "CANCELED";
  errorCode: string | null;
  objectCount: string;
  url: string | null;
  partialDataUrl: null;
}

type Node = Record<string, unknown>;

type Lines = Generator<Node> | AsyncGenerator<Node>;

const START_DELAY_MS = 50;
const TURN_MS = 10;

function nodesIn(value: unknown): Node[] | undefined {
  const { edges, nodes } = (value ?? {}) as { edges?: { node: Node }[]; nodes?: Node[] };
  return edges?.map(({ node }) => node) ?? nodes;
}

/** One line for each node. A nested connection's nodes follow their parent, and name it. */
function* flatten(object: Node, parentId?: unknown): Generator<Node> {
  for (const node of Object.values(object).flatMap((value) => nodesIn(value) ?? [])) {
    const own = Object.entries(node).filter(([, value]) => !nodesIn(value));
    yield { ...Object.fromEntries(own), ...(parentId !== undefined && { __parentId: parentId }) };
    yield* flatten(node, node.id);
  }
}

export async function* queryLines(operation: PreparedOperation, context: Context): AsyncGenerator<Node> {
  const { data, errors } = await operation.runInTurns({ ...context, isBulk: true });
  if (errors?.[0]) throw errors[0];
  yield* flatten(data as Node);
}

/** Shopify promises no order, so the sandbox takes the lines last to first. */
export function* mutationLines(operations: (() => PreparedOperation)[], context: Context): Generator<Node> {
  for (const [lineNumber, operation] of [...operations.entries()].reverse()) {
    const changes: Context["changes"] = new Map();
    yield { ...operation().run({ ...context, changes }), __lineNumber: lineNumber };
    announceChanges({ ...context, changes });
  }
}

async function run(operation: BulkOperation, lines: Lines, { platform, shop }: Context): Promise<void> {
  const isCanceling = (): boolean => operation.status === "CANCELING";
  await sleep(START_DELAY_MS);
  if (!isCanceling()) operation.status = "RUNNING";
  await sleep(shop.faults.bulkDelayMs ?? 0);
  await holdWhile(shop.stats, () => shop.faults.holdBulk === operation.type && !isCanceling());
  const output: string[] = [];
  let turnEnds = Date.now() + TURN_MS;
  try {
    for (
      let next = isCanceling() ? undefined : await lines.next();
      next && !next.done && !isCanceling();
      next = await lines.next()
    ) {
      operation.objectCount = String(output.push(`${JSON.stringify(next.value)}\n`));
      if (Date.now() < turnEnds) continue;
      await nextTurn();
      turnEnds = Date.now() + TURN_MS;
    }
    operation.status = isCanceling() ? "CANCELED" : "COMPLETED";
    if (operation.status === "COMPLETED" && output.length > 0) operation.url = keepDownload(platform, output.join(""));
  } catch (error) {
    operation.status = "FAILED";
    operation.errorCode = String(error).includes("Access denied") ? "ACCESS_DENIED" : "INTERNAL_SERVER_ERROR";
    console.warn(`Sandbox: a bulk operation failed. ${String(error)}`);
  }
  platform.shops.saveSoon(shop);
  const [status, type, error_code] = [operation.status, operation.type, operation.errorCode].map(
    (word) => word?.toLowerCase() ?? null,
  );
  const payload = { admin_graphql_api_id: operation.id, completed_at: timestamp(), error_code, status, type };
  await sendWebhook(platform, shop, { topic: "bulk_operations/finish", payload });
}

export function startBulkOperation(type: BulkOperation["type"], lines: Lines, context: Context): BulkOperation {
  const { shop, caller } = context;
  const id = gid("BulkOperation", nextId(shop));
  const operation: BulkOperation = {
    kind: "BulkOperation",
    id,
    appId: caller.appId,
    type,
    status: "CREATED",
    errorCode: null,
    objectCount: "0",
    url: null,
    partialDataUrl: null,
  };
  shop.bulkOperations.push(operation);
  void run(operation, lines, context);
  return operation;
}
