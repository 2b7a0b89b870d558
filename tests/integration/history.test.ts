import { expect, test } from "vitest";
import {
  activity,
  checkNow,
  faq,
  featureTitles,
  openDefinition,
  openValues,
  ORGANIC,
  point,
  redefine,
  saved,
  setValue,
  store,
  storedReferences,
  VEGAN,
  withCell,
} from "../support/merchant";
import { answerTo, newShop } from "../support/test-shop";

const lines = ({ entries }) =>
  entries.map(({ who, title, differences }) => [
    who,
    title,
    ...differences.map(({ before, after }) => `${before} → ${after}`),
  ]);

async function restore(shop, query, side = "before") {
  return shop.act("restore-version", { id: (await activity(shop, query)).entries[0].id, side }, {});
}

test("each change is recorded once, with who made it and what differs, and can be filtered", async () => {
  const [shop, other] = [await newShop("demo"), await newShop("demo")];
  await checkNow(shop);
  saved(await setValue(shop, "shipping_notice", "Free over $60"));
  await shop.write("globals.shipping_notice", "Free over $70", { type: "single_line_text_field" });
  saved(await redefine(shop, "shipping_notice", () => ({ label: "Notice" })));
  saved(await point(shop, "plain-mug", { "custom.features": [VEGAN] }));
  await store(shop, "plain-mug", ORGANIC);
  await expect
    .poll(async () => lines(await activity(shop)))
    .toEqual([
      ["Outside this app", "Plain mug: references changed", "Features #2 · Vegan → Features #1 · Organic"],
      ["You", "Plain mug: references changed", " → Features #2 · Vegan"],
      ["You", "Notice: definition changed", "Shipping notice → Notice"],
      ["Outside this app", "Shipping notice: values changed", "Free over $60 → Free over $70"],
      ["You", "Shipping notice: values changed", "Free shipping over $50 → Free over $60"],
    ]);
  const { entries } = await activity(shop, "kind=values&actor=outside&subject=shipping_notice&days=1");
  expect(entries).toHaveLength(1);
  expect((await other.act("restore-version", { id: entries[0].id, side: "before" })).status).toBe("failed");
  saved(await restore(shop, "kind=references"));
  saved(await restore(shop, "kind=values"));
  saved(await restore(shop, "kind=definition"));
  expect([
    await storedReferences(shop, "plain-mug"),
    (await shop.proxy()).fields.shipping_notice,
    (await openDefinition(shop, "shipping_notice")).value.label,
  ]).toEqual([[VEGAN], "Free over $60", "Shipping notice"]);
});

test("a restored row gets its old key back, also after a rename, so its references work again", async () => {
  const shop = await newShop("demo");
  await activity(shop);
  for (const name of ["feature_title", "feature_description", "feature_icon"])
    await shop.write(`globals.${name}`, (await shop.json(`globals.${name}`)).slice(1, 2));
  await shop.write("globals.features", [{ key: VEGAN.key, index: 0 }]);
  saved(await shop.act("rename", { from: "features", to: "badges" }, {}));
  expect(await featureTitles(shop)).toEqual(["Vegan"]);
  saved(await restore(shop, "kind=values&subject=badges"));
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
});

test("a deleted section, a removed field and a converted value all come back", async () => {
  const shop = await newShop("demo");
  const { fields, sections } = await shop.proxy();
  saved(
    await shop.act(
      "delete-definition",
      { name: "features", version: (await openDefinition(shop, "features")).version },
      {},
    ),
  );
  saved(await restore(shop, "kind=definition"));
  saved(await redefine(shop, "faq", (section) => ({ fields: section.fields.slice(0, 1) }), {}));
  saved(await restore(shop, "kind=definition"));
  saved(await redefine(shop, "brand_story", () => ({ type: "text" }), {}));
  const [lossy] = (await activity(shop, "kind=values")).entries;
  expect((await restore(shop, "kind=values")).errors[""]).toContain("Restore that definition first");
  saved(await restore(shop, "kind=definition"));
  saved(await shop.act("restore-version", { id: lossy.id, side: "before" }, {}));
  expect(await shop.proxy()).toMatchObject({ fields, sections });
});

test("restoring never points a reference by position at another row", async () => {
  const shop = await newShop("demo");
  saved(await point(shop, "green-tea", { "custom.features": [faq(0)] }));
  saved(await point(shop, "green-tea", { "custom.features": [{ field: "care_tips", index: 0 }] }));
  for (const name of ["faq", "care_tips"]) {
    const { rows, save } = await openValues(shop, name);
    saved(await save(rows.toReversed(), {}));
  }
  saved(await restore(shop, "kind=references"));
  expect(await storedReferences(shop, "green-tea")).toEqual([faq(1)]);
  saved(await restore(shop, "kind=references"));
  saved(await restore(shop, "kind=values&subject=care_tips"));
  expect([await shop.json("globals.care_tips"), await storedReferences(shop, "green-tea")]).toEqual([
    ["Keep dry", "Keep cool"],
    [{ field: "care_tips", index: 0 }],
  ]);
});

test("references that were left when their row was deleted work again after a restore", async () => {
  const shop = await newShop("demo");
  const { rows, save } = await openValues(shop, "features");
  saved(await save(rows.slice(1), { "features/0": /Leave/ }));
  expect(await featureTitles(shop)).toEqual(["Vegan"]);
  saved(await restore(shop, "kind=values"));
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
});

test("a version from before the rows had keys restores without touching references", async () => {
  const shop = await newShop("demo");
  await shop.erase("globals.faq");
  await store(shop, "plain-mug", faq(0), faq(1));
  const { rows, save } = await openValues(shop, "faq");
  saved(await save(withCell(rows, 0, { faq_question: "When?" })));
  saved(await restore(shop, "kind=values"));
  expect([(await shop.json("globals.faq_question"))[0], await storedReferences(shop, "plain-mug")]).toEqual([
    "How fast do you ship?",
    [faq(0), faq(1)],
  ]);
});

test("a value that was private is restored into a public field only after a question", async () => {
  const shop = await newShop("demo");
  saved(await setValue(shop, "supplier_note", "Ask us"));
  saved(await redefine(shop, "supplier_note", () => ({ private: false })));
  const input = { id: (await activity(shop, "kind=values")).entries[0].id, side: "before" };
  const answer = answerTo((await shop.act("restore-version", input)).question);
  expect((await shop.act("restore-version", { ...input, answer })).question.notes[0]).toContain("was private then");
});
