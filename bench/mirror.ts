import { setTimeout as sleep } from "node:timers/promises";
import { putMetafield } from "../sandbox/metafields/metafield-store.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { METRICS_PORT, timeUntilRest } from "./at-rest.ts";
import { times } from "./heavy-shops.ts";
import { addShop, ask, callsOf, POLL_MS, residentMegabytes, SIZES, WARM_UP_SIZE } from "./many-products.ts";
import { median, reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";

const PRODUCTS_PER_ROW = 100;
const ROWS_PER_PRODUCT = 3;
const SAVES = 40;
const ROWS = "/api/v1/globals/badges";

type Result = Record<
  "rows" | "seconds" | "grownMegabytes" | "calls" | "acceptedAfter" | "atRestAfter" | "checkWrites",
  number
>;

const keyOf = (row: number): string => `row${String(row).padStart(5, "0")}`;

function rowsOf(count: number, firstTitle = "Badge 0"): string {
  const value = times(count, (row) => ({
    key: keyOf(row),
    values: { badge_title: row === 0 ? firstTitle : `Badge ${row}`, badge_text: `What badge ${row} stands for.` },
  }));
  return JSON.stringify({ value });
}

/** Each product shows a few rows of a section that is translated into French. */
async function shopWithRows({ platform }: Sandbox, size: number, rows: number, name?: string): Promise<Shop> {
  const shop = await addShop(platform, size, name);
  shop.installation?.scopes.push("write_metaobject_definitions", "write_translations");
  const fields = [
    { kind: "field", name: "badge_title", label: "Title", type: "text" },
    { kind: "field", name: "badge_text", label: "Text", type: "multiline" },
  ];
  const value = { kind: "section", name: "badges", label: "Badges", repeatable: true, fields };
  await ask(platform, shop, "/actions/save-definition", JSON.stringify({ value, version: null }));
  await ask(platform, shop, ROWS, rowsOf(rows), "PUT");
  const french = times(rows, (row) => ({ key: keyOf(row), values: { badge_title: `Insigne ${row}` } }));
  await ask(platform, shop, `${ROWS}?locale=fr`, JSON.stringify({ value: french }), "PUT");
  resourcesOf(shop, "Product").forEach((product, number) => {
    const references = times(ROWS_PER_PRODUCT, (place) => ({ section: "badges", key: keyOf((number + place) % rows) }));
    putMetafield(shop, product, {
      namespace: "custom",
      key: "features",
      type: "json",
      value: JSON.stringify({ references }),
    });
  });
  return shop;
}

const switchOn = ({ platform }: Sandbox, shop: Shop): Promise<string> =>
  ask(platform, shop, "/actions/set-mirror", JSON.stringify({ name: "badges", mirror: true }));

async function untilAtRest({ platform }: Sandbox, shop: Shop): Promise<void> {
  for (;;) {
    await sleep(POLL_MS * 2);
    const status = JSON.parse(await ask(platform, shop, "/api/v1/mirror")) as {
      behindSince: unknown;
      problems: string[];
    };
    if (status.problems.length > 0) throw new Error(status.problems.join(" "));
    if (status.behindSince === null) return;
  }
}

/** It watches the sandbox's own data, since asking the app would cost Admin calls. */
async function measure(sandbox: Sandbox, size: number): Promise<Result> {
  const rows = Math.max(ROWS_PER_PRODUCT, Math.round(size / PRODUCTS_PER_ROW));
  const shop = await shopWithRows(sandbox, size, rows);
  const [before, callsBefore, start] = [residentMegabytes(sandbox), callsOf(shop), performance.now()];
  let peak = before;
  const watch = setInterval(() => (peak = Math.max(peak, residentMegabytes(sandbox))), POLL_MS);
  await switchOn(sandbox, shop);
  for (const { metafields } of resourcesOf(shop, "Product"))
    while (!metafields.some(({ namespace }) => namespace === "global_fields")) await sleep(POLL_MS);
  const seconds = Number(((performance.now() - start) / 1000).toFixed(1));
  const afterwards = await timeUntilRest(shop);
  clearInterval(watch);
  const calls = callsOf(shop) - callsBefore;
  await untilAtRest(sandbox, shop);

  const writesBefore = shop.stats.adminWrites;
  await ask(sandbox.platform, shop, "/actions/check-references", "{}");
  await untilAtRest(sandbox, shop);
  await timeUntilRest(shop);
  const checkWrites = shop.stats.adminWrites - writesBefore;
  return { rows, seconds, grownMegabytes: Math.round(peak - before), calls, ...afterwards, checkWrites };
}

/** The two shops take turns, so that both meet the same load, the follower's included. */
async function compareSaves(sandbox: Sandbox, rows: number): Promise<number> {
  const [off, on] = [
    await shopWithRows(sandbox, 100, rows, `off-${rows}`),
    await shopWithRows(sandbox, 100, rows, `on-${rows}`),
  ];
  await switchOn(sandbox, on);
  await untilAtRest(sandbox, on);
  const taken = new Map<Shop, number[]>([
    [off, []],
    [on, []],
  ]);
  for (let round = 0; round < SAVES; round += 1)
    for (const [shop, list] of taken) {
      shop.bucket.spend(-2000);
      const [body, start] = [rowsOf(rows, `Edit ${round}`), performance.now()];
      await ask(sandbox.platform, shop, ROWS, body, "PUT");
      list.push(performance.now() - start);
      // As between a merchant's saves, the follower has time for each.
      await sleep(POLL_MS * 3);
    }
  const [offMs = NaN, onMs = NaN] = [...taken.values()].map(median);
  console.log(
    `Saving one of ${rows} rows: ${offMs.toFixed(1)} ms with the mirror off, and ${onMs.toFixed(1)} ms with it on`,
  );
  return onMs / offMs;
}

async function measureMirror(sandbox: Sandbox): Promise<void> {
  await measure(sandbox, WARM_UP_SIZE / 2);
  for (const rows of [10, 1000])
    reportGoal(`A save of ${rows} rows with the mirror on, against off`, await compareSaves(sandbox, rows), {
      atMost: 1.1,
    });
  const [small, large] = [await measure(sandbox, SIZES[0]), await measure(sandbox, SIZES[1])];
  console.table({ [SIZES[0]]: small, [SIZES[1]]: large });
  reportGoal("Time for ten times the rows and products", large.seconds / small.seconds, { atMost: 12 });
  reportGoal("Memory growth in MB", Math.max(small.grownMegabytes, large.grownMegabytes), { atMost: 200 });
  reportGoal("Admin calls, without the polls of bulk operations", large.calls, { atMost: 199 });
  reportGoal("Writes of a check", small.checkWrites + large.checkWrites, { atMost: 0 });
  reportGoal("Time to take in the webhooks, against the writes", large.atRestAfter / large.seconds, { atMost: 1 });
}

export function benchMirror(): Promise<void> {
  return withSandbox(measureMirror, { metricsPort: METRICS_PORT });
}
