import { cpSync, existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { expect, inject, onTestFinished, test } from "vitest";
import { TokenCipher } from "~/platform/db/token-cipher";
import { copyBlankDatabase } from "../support/blank-database";
import { saved, undoLatest } from "../support/merchant";
import { endNow } from "../support/schedules";
import { createDatabase, queryPostgres, startStack, temporaryFolder } from "../support/stack";
import { SECRET, TestShop } from "../support/test-shop";
import { dryRun, NO_CHANGES, undone } from "../support/transfer";
import { contentOf, FULL_EXPORTS, FULL_SHOP, observeFullShop } from "./full-shop";
import { EXPORTS, observe, SHOPS } from "./observe";

const RELEASES = globSync("tests/releases/*/database.sql").map(dirname);
const TOKEN = `SELECT "accessToken" FROM public."Session" WHERE shop = 'native.myshopify.com'`;
/** The live schedule's start, which its end has taken back. Release 0.2.0 logged it by what it changed. */
const startIn = (release: string) =>
  release.endsWith("0.2.0") ? "Shipping notice: values changed" : "Schedule “live” started";
/** Products still use the reference field, and a shop that has one keeps its syntax. */
const STILL_NEEDED = ["Features: reference field added", "Theme syntax changed"];

/** The sandbox's CDN moves with its port, and the stored snapshot's addresses follow once it is refreshed. */
const withoutPorts = (answers) => JSON.parse(JSON.stringify(answers).replaceAll(/(cdn\.localhost):\d+/g, "$1"));

async function restore(release: string) {
  const [dataDir, sql] = [temporaryFolder(), readFileSync(join(release, "database.sql"), "utf8")];
  for (const name of globSync("*/shop.json", { cwd: release }).map(dirname))
    cpSync(join(release, name, "shop.json"), join(dataDir, `sandbox/${name}.json`));
  if (inject("postgres")) {
    const databaseUrl = await createDatabase(inject("postgres"));
    await queryPostgres(databaseUrl, sql);
    return { dataDir, databaseUrl, token: (await queryPostgres(databaseUrl, TOKEN))[0].accessToken };
  }
  const database = await PGlite.create(copyBlankDatabase(dataDir));
  const token = (await database.exec(sql + TOKEN).finally(() => database.close())).at(-1).rows[0].accessToken;
  // Released folders are of this version. PGlite on another can't open them, so a move to it needs a converter.
  expect(readFileSync(join(dataDir, "app/database/PG_VERSION"), "utf8").trim()).toBe("19");
  return { dataDir, token };
}

async function checkFullShop(folder: string, port: number) {
  const [shop, read] = [new TestShop(FULL_SHOP, port), (file) => readFileSync(join(folder, file))];
  const { before, observed } = withoutPorts(JSON.parse(read("expected.json")));
  // The record's times are moved to today, so that its history isn't pruned.
  const changes = observed.changes.map((change) => ({ ...change, at: expect.any(String) }));
  expect(withoutPorts(await observeFullShop(shop))).toMatchObject({ ...observed, changes });
  for (const [file, [target]] of Object.entries(FULL_EXPORTS))
    expect([file, await dryRun(shop, target, read(file))]).toMatchObject([file, NO_CHANGES]);

  for (const { id, summary } of changes.filter(({ actor }) => actor !== "rules")) {
    const reply = await shop.act("undo-job", { id }, {});
    if (reply.status === "saved")
      expect([summary, (await shop.finished(reply.result)).status]).toEqual([summary, "done"]);
  }
  expect(await contentOf(shop)).toEqual(before);
}

test("there is a release to open", () => {
  expect(RELEASES).not.toEqual([]);
});

test.each(RELEASES)(
  "the database, metafields and files in %s open whole, and its history can be undone",
  async (release) => {
    const { token, ...stored } = await restore(release);
    expect(new TokenCipher([SECRET]).decrypt(token, "native.myshopify.com")?.token).toMatch(/^shpat_/);
    const stack = await startStack({ ...stored, isShortLived: true });
    onTestFinished(stack.stop);
    for (const name of SHOPS) {
      const [shop, read] = [new TestShop(name, stack.port), (file) => readFileSync(join(release, name, file))];
      const { key, importId, observed } = JSON.parse(read("expected.json"));
      // The hourly check may fall inside the test, and then moves this time on.
      const checkedAt = expect.toSatisfy((time) => time >= observed.usage.checkedAt);
      const expected = withoutPorts(observed);
      const answers = await observe(shop);
      // A version is a hash of the content with those addresses, and the refresh may come before the first request.
      for (const part of ["config", "french"])
        if (part in expected && JSON.stringify(answers[part]).includes(`cdn.localhost:${stack.port}`))
          expected[part].version = expect.any(String);
      expect(withoutPorts(answers)).toMatchObject({ ...expected, usage: { ...expected.usage, checkedAt } });
      expect((await shop.request("globals/features", { key })).status).toBe(200);
      const exports = globSync("*", { cwd: join(release, name), exclude: ["shop.json", "expected.json"] });
      expect(exports).toContain("setup.json");
      for (const file of exports)
        expect([file, await dryRun(shop, EXPORTS[file][0], read(file))]).toMatchObject([file, NO_CHANGES]);

      const { changes } = await shop.api("changes");
      expect(await undone(shop, { id: importId })).toMatchObject({ status: "done", items: { done: 1 } });
      const { id } = observed.history.find(({ title }) => title === "part_one: values changed");
      saved(await shop.act("restore-version", { id, side: "before" }, {}));
      expect((await shop.proxy()).sections.part_one).toEqual([]);
      await undoLatest(shop);

      if (observed.schedules) {
        expect(await endNow(shop, "live")).toMatchObject({ status: "ended", notes: [] });
        expect((await shop.api("globals/shipping_notice")).value).toBe("Free shipping over $50");
      }
      const refused = [];
      for (const { id, summary, count } of changes.slice(1))
        if (count > 0 && (await shop.request(`changes/${id}/undo`, { method: "POST" })).status !== 200)
          refused.push(summary);
      expect(refused).toEqual(observed.schedules ? [startIn(release)] : name === "accentuate" ? STILL_NEEDED : []);
      // The Undo of an adoption that is one change also removes the schema.
      const schema = (await shop.metafields())["global_fields.schema"]?.value ?? '{"globals":[]}';
      const [{ globals }, { rules }] = [JSON.parse(schema), await shop.api("rules")];
      // The native shop's seven globals are older than its history.
      expect([globals.length, rules]).toEqual([name === "native" ? 7 : 0, []]);
    }
    if (existsSync(join(release, FULL_SHOP))) await checkFullShop(join(release, FULL_SHOP), stack.port);
  },
);
