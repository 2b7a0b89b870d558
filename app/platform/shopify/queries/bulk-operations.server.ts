import { EventEmitter } from "node:events";
import { onShopEvent } from "~/platform/db/shop-events.server";
import { ShopifyRefused, ShopifyUnavailable } from "../client/errors";
import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";

const RUN_QUERY = graphql(`
  mutation RunBulkQuery($query: String!) {
    started: bulkOperationRunQuery(query: $query, groupObjects: false) {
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

const STATUS = graphql(`
  query BulkStatus($id: ID!) {
    bulkOperation(id: $id) {
      status
      errorCode
      objectCount
      url
    }
  }
`);

const CANCEL = graphql(`
  mutation CancelBulk($id: ID!) {
    bulkOperationCancel(id: $id) {
      userErrors {
        message
      }
    }
  }
`);

const FIRST_POLL_MS = 500;
const SLOWEST_POLL_MS = 5000;
const PASSING_CODES = ["OPERATION_IN_PROGRESS", "LIMIT_REACHED"];
const finishes = new EventEmitter();

// The finish webhook only cuts the wait for the next poll short, since it isn't always delivered.
onShopEvent("bulk", (shop, [id = ""]) => finishes.emit(`${shop} ${id}`));

function nextPoll(shop: string, id: string, waitMs: number): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      finishes.off(`${shop} ${id}`, wake);
      resolve();
    };
    const timer = setTimeout(wake, waitMs);
    finishes.on(`${shop} ${id}`, wake);
  });
}

export async function startBulkQuery(admin: Admin, query: string): Promise<string> {
  const { started } = await admin.request(RUN_QUERY, { query });
  if (started?.bulkOperation) return started.bulkOperation.id;
  const { code, message = "Shopify didn't start the bulk operation." } = started?.userErrors[0] ?? {};
  throw PASSING_CODES.includes(code ?? "") ? new ShopifyUnavailable(message) : new ShopifyRefused(message);
}

export interface BulkResult {
  isComplete: boolean;
  count: number;
  errorCode: string | null;
  url: string | null;
}

export async function awaitBulk(
  admin: Admin,
  id: string,
  onProgress?: (count: number) => Promise<void>,
): Promise<BulkResult> {
  for (let waitMs = FIRST_POLL_MS; ; waitMs = Math.min(waitMs * 1.5, SLOWEST_POLL_MS)) {
    const pause = nextPoll(admin.shop, id, waitMs);
    const { bulkOperation: operation } = await admin.request(STATUS, { id });
    if (!operation || !["CREATED", "RUNNING", "CANCELING"].includes(operation.status))
      return {
        isComplete: operation?.status === "COMPLETED",
        count: Number(operation?.objectCount ?? 0),
        errorCode: operation?.errorCode ?? null,
        url: operation?.url ?? null,
      };
    await onProgress?.(Number(operation.objectCount));
    await pause;
  }
}

export async function cancelBulk(admin: Admin, id: string): Promise<void> {
  await admin.request(CANCEL, { id });
}

async function* textAt(url: string): AsyncGenerator<string> {
  const { ok, body } = await fetch(url).catch(() => Response.error());
  if (!ok) throw new ShopifyUnavailable("Shopify's file storage didn't answer.");
  try {
    if (body) yield* body.pipeThrough(new TextDecoderStream());
  } catch {
    throw new ShopifyUnavailable("The download of a bulk result broke off.");
  }
}

/** Streams a result. Node's readline won't do: it also splits at U+2028, which JSON may hold. */
export async function* bulkLines<Line>({ isComplete, errorCode, url }: BulkResult): AsyncGenerator<Line> {
  if (errorCode === "ACCESS_DENIED") throw new ShopifyRefused("The app has no access to this data.");
  if (!isComplete) throw new ShopifyUnavailable("Shopify didn't complete a bulk operation.");
  let rest = "";
  for await (const chunk of url ? textAt(url) : []) {
    const lines = (rest + chunk).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line) as Line;
  }
  if (rest) yield JSON.parse(rest) as Line;
}
