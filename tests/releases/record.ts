import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installPostgres } from "../../scripts/postgres.ts";
import { fillWithEveryType } from "../support/examples";
import { adopt, checkNow, FAIR_TRADE, saved } from "../support/merchant";
import { ownStack } from "../support/own-stack";
import { putRule } from "../support/rules";
import { notice, putSchedule } from "../support/schedules";
import { TestShop } from "../support/test-shop";
import { exported, imported, newKey } from "../support/transfer";
import { translate } from "../support/translations";
import { fillFullShop, FULL_EXPORTS, FULL_SHOP } from "./full-shop";
import { EXPORTS, observe, SHOPS } from "./observe";

// Old history would otherwise be pruned, or fall outside the list, before the test had seen it.
const AS_IF_TODAY = `
UPDATE public."HistoryEntry" SET at = now() AT TIME ZONE 'UTC';
UPDATE public."Job" SET "finishedAt" = now() AT TIME ZONE 'UTC' WHERE "finishedAt" IS NOT NULL;
`;

async function fill(shop: TestShop) {
  await new TestShop("demo", shop.port).control("shops", {
    name: shop.name,
    seed: shop.name === "native" ? "demo" : "legacy",
  });
  if (shop.name === "accentuate") saved(await adopt(shop));
  await translate(shop, "care_tips", ["Au sec", "Au frais"], { labels: { fields: { care_tips: "Entretien" } } });
  const field = `${shop.name === "native" ? "custom" : "accentuate"}.features`;
  await putRule(shop, "gift", { field, enabled: false, entries: [FAIR_TRADE] });
  const rows = [{ values: { feature_title: "Gift" } }, ...(await shop.api("globals/features")).value.toReversed()];
  await putSchedule(shop, "draft", [{ global: "features", value: rows }, { rule: "gift" }]);
  await putSchedule(shop, "live", [notice("Sale")], {
    startsAt: "2020-01-01T00:00:00Z",
    endsAt: "2200-01-01T00:00:00Z",
  });
  await fillWithEveryType(shop);
  const job = await imported(shop, "references:product", "Handle,features\nplain-mug,Vegan");
  expect(job).toMatchObject({ status: "done", items: { done: 1 } });
  await checkNow(shop);
  return { key: await newKey(shop), importId: job.id, observed: await observe(shop) };
}

test("records what this version stores", async () => {
  const folder = join("tests/releases", JSON.parse(readFileSync("package.json", "utf8")).version);
  if (existsSync(folder)) throw new Error(`${folder} exists, and a release's record is never rewritten.`);
  const stack = await ownStack();
  onTestFinished(stack.stop);
  const files = {};
  for (const name of SHOPS) {
    const shop = new TestShop(name, stack.port);
    files[`${name}/expected.json`] = JSON.stringify(await fill(shop));
    for (const [file, request] of Object.entries(EXPORTS)) files[`${name}/${file}`] = await exported(shop, ...request);
  }
  const full = new TestShop(FULL_SHOP, stack.port);
  files[`${FULL_SHOP}/expected.json`] = JSON.stringify(await fillFullShop(full));
  for (const [file, request] of Object.entries(FULL_EXPORTS))
    files[`${FULL_SHOP}/${file}`] = await exported(full, ...request);
  await stack.halt();
  const dump = execFileSync(join(installPostgres(), "pg_dump"), ["--inserts", "--no-owner", stack.databaseUrl]);
  files["database.sql"] = String(dump).replaceAll(/^(--|\\(un)?restrict).*\n|^\n/gm, "") + AS_IF_TODAY;
  for (const name of [...SHOPS, FULL_SHOP]) {
    mkdirSync(join(folder, name), { recursive: true });
    cpSync(join(stack.dataDir, `sandbox/${name}.json`), join(folder, name, "shop.json"));
  }
  for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
});
