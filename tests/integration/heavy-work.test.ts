import { expect, test } from "vitest";
import { untilHeld } from "../support/holds";
import {
  define,
  field,
  putGlobal,
  saved,
  section,
  setRows,
  setValue,
  startAssigning,
  store,
  VEGAN,
} from "../support/merchant";
import { newShop } from "../support/test-shop";
import { dryRun, upload } from "../support/transfer";

const times = (length: number, item) => Array.from({ length }, (_, index) => item(index));
const markdown = (mark: number, repeats: number) =>
  `Step **${mark}**. Warm the pot, and pour slowly.\n\n`.repeat(repeats).trim();

async function shopWithNotes(type: string, options = {}) {
  const shop = await newShop("demo", options);
  saved(await define(shop, section("notes", [field("body", { type })])));
  return shop;
}

test("Markdown that is too much for the main thread is rendered the same in the pool", async () => {
  const shop = await shopWithNotes("markdown");
  const value = times(60, (row) => ({ values: { body: { markdown: `${markdown(row, 15)} <script>x</script>` } } }));
  expect((await putGlobal(shop, "notes", value)).status).toBe(200);

  const { notes } = (await shop.proxy()).sections;
  expect(notes.map(({ values }) => /<strong>(\d+)/.exec(values.body.html)[1])).toEqual(times(60, String));
  expect(JSON.stringify(notes.map(({ values }) => values.body.html))).not.toContain("<script");
});

test("a sheet that can't fit is refused for its size, without being read to its end", async () => {
  const shop = await shopWithNotes("markdown");
  const sheet = ["body", ...times(1000, (row) => `"${markdown(row, 100)}"`)].join("\n");

  const { changes, errors, notes } = await dryRun(shop, "section:notes", sheet, "mode=replace");
  expect(changes).toEqual([]);
  expect(errors[0].message).toMatch(/takes at least [\d,]+ bytes and Shopify allows 128,000/);
  expect(notes).toEqual([expect.stringContaining(`wasn't read past row ${errors.at(-1).row}.`)]);
  expect(errors.length).toBeLessThan(200);
});

test("a large answer is whole, and one past the limit is refused", async () => {
  const shop = await shopWithNotes("multiline", { extraProducts: 3 });
  const body = "Tea. ".repeat(20_000).trim();
  saved(await setRows(shop, "notes", [{ body }]));
  await store(shop, "blend-1", ...times(20, () => ({ section: "notes" })));
  await store(shop, "blend-2", ...times(400, () => ({ section: "notes" })));

  const entries = (await shop.proxy("/references?product=blend-1")).product["blend-1"]["custom.features"];
  expect(entries.map(({ rows }) => rows[0].values.body === body)).toEqual(times(20, () => true));
  expect((await shop.proxy("/references?product=blend-2")).error.code).toBe("too_large");
});

test("in a large shop, which is read by its digests, a save keeps what someone else has changed", async () => {
  const shop = await shopWithNotes("multiline");
  for (const name of ["alpha", "second", "third"]) {
    saved(await define(shop, field(name, { type: "multiline" })));
    saved(await setValue(shop, name, name.repeat(10_000)));
  }
  saved(await setRows(shop, "notes", [{ body: "Tea".repeat(30_000) }]));
  await shop.write("globals.alpha", "From outside", { type: "multi_line_text_field" });
  await shop.erase("globals.second");
  saved(await setValue(shop, "shipping_notice", "Mine"));

  expect((await shop.proxy()).fields).toMatchObject({
    alpha: "From outside",
    second: null,
    third: "third".repeat(10_000),
    shipping_notice: "Mine",
  });
});

test("a merchant's job goes ahead of the previews that were asked for before it", async () => {
  const shop = await newShop("demo");
  await shop.faults({ writeReplies: 0 });
  const holder = saved(
    await startAssigning(shop, { entries: [VEGAN], products: { ids: [await shop.idOf("plain-mug")] } }),
  );
  await untilHeld(shop);
  const sheet = "Handle,custom.features\nplain-mug,Organic";
  const { job: preview } = await (await upload(shop, "references:product", sheet, "dry_run=1&async=1")).json();
  const check = saved(await shop.act("check-references", {}));
  await shop.faults({ writeReplies: null, holdBulk: "QUERY" });

  const statusOf = async ({ id }) => (await shop.api(`jobs/${id}`)).status;
  await shop.finished(holder);
  await expect.poll(() => statusOf(check)).toBe("running");
  expect(await statusOf(preview)).toBe("queued");
  await shop.faults({ holdBulk: null });
  expect((await shop.finished(preview)).status).toBe("done");
});
