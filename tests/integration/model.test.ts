import { afterAll, beforeAll, expect, test } from "vitest";
import { PLUS } from "../support/fields";
import { LawfulRun } from "../support/model/laws";
import { RealDriver } from "../support/model/real-driver";
import { ownStack } from "../support/own-stack";

// MODEL_STEPS=2000 MODEL_SEED=… npm test -- integration/model searches further.
const STEPS = Number(process.env.MODEL_STEPS ?? 50);
const SEED = Number(process.env.MODEL_SEED ?? 1);
const STEPS_PER_SHOP = 25;

let stack;
beforeAll(async () => {
  stack = await ownStack({ isShortLived: STEPS < 500 });
});
afterAll(() => stack.stop());

async function open(seed: number) {
  const run = new LawfulRun(await RealDriver.open(seed % 2 ? "native" : "accentuate", stack), seed);
  await run.open();
  return run;
}

test.each(Array.from({ length: Math.ceil(STEPS / STEPS_PER_SHOP) }, (_unused, index) => SEED + index))(
  "the laws hold in the app after every step, with seed %i",
  async (seed) => {
    const run = await open(seed);
    while (run.steps.length < STEPS_PER_SHOP) await run.step();
    expect(run.steps).toHaveLength(STEPS_PER_SHOP);
  },
);

test.each(Array.from({ length: Math.ceil(STEPS / STEPS_PER_SHOP / 2) }, (_unused, index) => SEED + index))(
  "and for products' own fields, with seed %i",
  async (seed) => {
    const run = new LawfulRun(await RealDriver.open(seed % 2 ? "native" : "accentuate", stack, PLUS), seed);
    await run.openOwn();
    while (run.steps.length < STEPS_PER_SHOP) await run.step();
    expect(run.steps).toHaveLength(STEPS_PER_SHOP);
  },
);

test.each(Array.from({ length: Math.ceil(STEPS / STEPS_PER_SHOP / 2) }, (_unused, index) => SEED + index))(
  "and under a rule that chooses its rows by a column, with seed %i",
  async (seed) => {
    const run = new LawfulRun(await RealDriver.open(seed % 2 ? "native" : "accentuate", stack, PLUS), seed);
    await run.openMatching();
    while (run.steps.length < STEPS_PER_SHOP) await run.step();
    expect(run.steps).toHaveLength(STEPS_PER_SHOP);
  },
);

test("a short run, which may draw none of these, also meets a lost webhook, an interruption and a copy", async () => {
  const run = await open(3);
  const names = [
    "anotherAppPicks",
    "reorder",
    "retag",
    "rule",
    "translate",
    "schedule",
    "takeOff",
    "interrupted",
    "copy",
  ];
  for (const name of names) for (let tries = 0; tries < 100 && !(await run.step(name)); tries += 1);
  expect(run.steps).toEqual(names);
});
