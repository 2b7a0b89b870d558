import { afterAll, beforeAll, expect, test } from "vitest";
import { PLUS } from "../support/fields";
import { LawfulRun } from "../support/model/laws";
import { RealDriver } from "../support/model/real-driver";
import { ownStack } from "../support/own-stack";

// MODEL_STEPS=2000 MODEL_SEED=… npm test -- integration/model searches further.
const STEPS = Number(process.env.MODEL_STEPS ?? 50);
const SEED = Number(process.env.MODEL_SEED ?? 1);
const STEPS_PER_SHOP = 25;

const counts = {};
let stack;
beforeAll(async () => {
  stack = await ownStack({ isShortLived: STEPS < 500 });
});
afterAll(() => {
  if (process.env.MODEL_STEPS) console.log(counts);
  return stack.stop();
});

/** On a lower plan, a run spends most of its time waiting for Shopify's rate limit. */
async function open(seed: number, options = PLUS) {
  const run = new LawfulRun(await RealDriver.open(seed % 2 ? "native" : "accentuate", stack, options), seed);
  await run.open();
  return run;
}

/** In half of the shops of each syntax, the mirror and the tags are on from the start. */
async function finish(run: LawfulRun, { shares }: { shares: boolean }) {
  await run.listen();
  if (shares) await run.share();
  while (run.steps.length < STEPS_PER_SHOP) await run.step();
  await run.rest({ isLast: true });
  if (!process.env.MODEL_SEED && !process.env.MODEL_STEPS) expect(run.untried).toEqual([]);
  for (const name of run.steps) counts[name] = (counts[name] ?? 0) + 1;
  return run.steps;
}

async function follow(run: LawfulRun, names: string[], { listens = true } = {}) {
  if (listens) await run.listen();
  for (const name of names) for (let tries = 0; tries < 100 && !(await run.step(name)); tries += 1);
  await run.rest({ isLast: true });
  return run.steps;
}

test.each(Array.from({ length: Math.ceil(STEPS / STEPS_PER_SHOP) }, (_unused, index) => SEED + index))(
  "the laws hold in the app after every step, with seed %i",
  async (seed) => {
    const run = await open(seed);
    expect(await finish(run, { shares: seed % 4 >= 2 })).toHaveLength(STEPS_PER_SHOP);
  },
);

test.each(Array.from({ length: Math.ceil(STEPS / STEPS_PER_SHOP / 2) }, (_unused, index) => SEED + index))(
  "and for products' own fields, with seed %i",
  async (seed) => {
    const run = new LawfulRun(await RealDriver.open(seed % 2 ? "native" : "accentuate", stack, PLUS), seed);
    await run.openOwn();
    expect(await finish(run, { shares: seed % 4 < 2 })).toHaveLength(STEPS_PER_SHOP);
  },
);

test.each(Array.from({ length: Math.ceil(STEPS / STEPS_PER_SHOP / 2) }, (_unused, index) => SEED + index))(
  "and under a rule that chooses its rows by a column, with seed %i",
  async (seed) => {
    const run = new LawfulRun(await RealDriver.open(seed % 2 ? "native" : "accentuate", stack, PLUS), seed);
    await run.openMatching();
    expect(await finish(run, { shares: seed % 4 >= 2 })).toHaveLength(STEPS_PER_SHOP);
  },
);

test("and for fields in customer accounts", async () => {
  const run = new LawfulRun(await RealDriver.open("native", stack, PLUS), SEED);
  await run.openAccounts();
  const names = [
    "writeAsCustomer",
    "letCustomersEdit",
    "writeAsCustomer",
    "hideFromCustomers",
    "writeAsStaff",
    "showToCustomers",
    "undo",
  ];
  expect(await follow(run, names)).toEqual(names);
  // Only in a longer search, since each rename, retype and deletion is a job.
  while (run.steps.length < STEPS / 10) await run.step();
});

// These two have a seed in which each step applies. A longer search mixes their actions with the others, below.
test("and for what workflows in Shopify Flow do", async () => {
  const run = await open(1);
  const names = ["flowAdd", "flowRemove", "undo", "flowSet", "createOwn", "flowSetOwn", "flowStart", "flowEnd", "undo"];
  expect(await follow(run, names)).toEqual(names);
});

test("and for reviews and their ratings", async () => {
  const run = await open(1);
  const names = [
    "importReview",
    "undo",
    ...Array(3).fill("importReview"),
    "anotherAppRates",
    "anotherAppReviews",
    "takeOverRatings",
    "undo",
  ];
  expect(await follow(run, names)).toEqual(names);
});

test.each(Array.from({ length: Math.floor(STEPS / STEPS_PER_SHOP / 3) }, (_unused, index) => SEED + index))(
  "and for workflows, reviews and images among the other actions, with seed %i",
  async (seed) => {
    const run = await open(seed);
    await run.step("createOwn");
    run.mixIn("flow", "reviews", "images");
    expect(await finish(run, { shares: seed % 4 >= 2 })).toHaveLength(STEPS_PER_SHOP);
  },
);

test.each(Array.from({ length: Math.ceil(STEPS / STEPS_PER_SHOP / 2) }, (_unused, index) => SEED + index))(
  "and when a definitions file is pushed, and the push undone, with seed %i",
  async (seed) => {
    const run = await open(seed);
    const shared = [
      "translate",
      "schedule",
      "pick",
      "pushRenames",
      "undo",
      "pushRetype",
      "undo",
      "pushDeletion",
      "undo",
    ];
    const own = ["createOwn", "editOwn", "translateOwn", "pushOwnRename", "undo", "pushOwnDeletion", "undo"];
    expect(await follow(run, [...shared, ...own])).toEqual([...shared, ...own]);
  },
);

test("and for the image service and focal points", async () => {
  const run = await open(SEED);
  const names = ["schedule", "setService", "undo", "setService", "setPoint", "undo", "setPoint", "copy"];
  expect(await follow(run, names)).toEqual(names);
});

test("a short run, which may draw none of these, also meets a lost webhook, an interruption and a copy", async () => {
  const run = await open(3, {});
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
  // A webhook has the where-used index built, and a shop without one must work too.
  expect(await follow(run, names, { listens: false })).toEqual(names);
});

test("and another takes the mirror and the tags through what reshapes a section", async () => {
  const run = await open(5);
  await run.share();
  run.steps = [];
  const names = ["rename", "retype", "private", "schedule", "importRow", "endSchedule", "copy", "delete", "undo"];
  expect(await follow(run, names)).toEqual(names);
});
