import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { anyCommand, commandNamed } from "../support/model/commands";
import { RealShop } from "../support/model/real-shop";
import { ShopModel } from "../support/model/shop-model";
import { ownStack } from "../support/own-stack";

// MODEL_STEPS=5000 MODEL_SEED=… npm test -- model searches further. MODEL_PATH starts at the path that a failure prints.
const STEPS = Number(process.env.MODEL_STEPS ?? 80);
const SEED = Number(process.env.MODEL_SEED ?? 1);
const STEPS_PER_SHOP = 40;

let stack;
beforeAll(async () => {
  stack = await ownStack({ isShortLived: STEPS < 500 });
});
afterAll(() => stack.stop());

async function run(syntax: string, commands) {
  const model = new ShopModel();
  await fc.asyncModelRun(async () => ({ model, real: await RealShop.open(model, syntax, stack) }), commands);
}

test.each(["native", "accentuate"])(
  "in %s syntax, nothing leaks, no edit is lost, no product shows another row, and Undo restores",
  async (syntax) => {
    const counts = {};
    const count = (name) => (counts[name] = (counts[name] ?? 0) + 1);
    const sequences = fc.array(anyCommand(count), { minLength: STEPS_PER_SHOP, maxLength: STEPS_PER_SHOP });
    const numRuns = Math.ceil(STEPS / 2 / STEPS_PER_SHOP);
    // Each try takes a shop and many seconds, so a failure is shown as it was drawn.
    const settings = {
      seed: SEED * 2 + Number(syntax === "native"),
      numRuns,
      path: process.env.MODEL_PATH,
      endOnFailure: true,
      unbiased: true,
      includeErrorInReport: true,
    };
    await fc.assert(
      fc.asyncProperty(sequences, (commands) => run(syntax, commands)),
      settings,
    );
    expect(Object.values(counts).reduce((sum, steps) => sum + steps)).toBe(numRuns * STEPS_PER_SHOP);
    if (process.env.MODEL_STEPS) console.log(syntax, counts);
  },
  Math.max(400_000, STEPS * 2000),
);

test("a short run, which may draw none of these, also meets a restart and each way to a leak or a lost edit", async () => {
  const names = [
    "translate",
    "startSchedule",
    "startSchedule",
    "endSchedule",
    "endSchedule",
    "rule",
    "retag",
    "anotherAppPicks",
    "restart",
    "outage",
    "switchPrivacy",
    "edit",
    "edit",
    "switchPrivacy",
    "undoEarlierEdit",
    "staleSave",
    "pick",
    "delete",
    "undo",
    "undo",
  ];
  const steps = [];
  // An outage after the bulk query and one more write falls between the content and its references.
  const drawn = { at: 1, row: 0, product: "green-tea", coin: false };
  await run(
    "native",
    names.map((name) =>
      commandNamed(name, name === "outage" ? { ...drawn, row: 1 } : drawn, (done) => steps.push(done)),
    ),
  );
  expect(steps).toEqual(names);
});
