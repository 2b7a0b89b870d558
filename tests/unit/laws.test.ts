import { expect, test } from "vitest";
import { LawfulRun, STEP_NAMES } from "../support/model/laws";
import { MemoryDriver } from "../support/model/memory-driver";

// MODEL_STEPS=100000 MODEL_SEED=… npm test -- laws searches further. A failure names the seed of its sequence.
const STEPS = Number(process.env.MODEL_STEPS ?? 2500);
const SEED = Number(process.env.MODEL_SEED ?? 1);
const STEPS_PER_SHOP = 25;

test(
  "the laws hold on the model after every step",
  async () => {
    const counts = {};
    const failures = [];
    for (let seed = SEED; seed < SEED + STEPS / STEPS_PER_SHOP && failures.length < 10; seed += 1) {
      const run = new LawfulRun(new MemoryDriver(seed % 2 ? "native" : "accentuate"), seed, { restsAlways: true });
      try {
        await run.open();
        while (run.steps.length < STEPS_PER_SHOP) await run.step();
      } catch (error) {
        failures.push(`Seed ${seed}: ${error.constructor === Error ? error.message : error.stack}`);
      }
      for (const name of run.steps) counts[name] = (counts[name] ?? 0) + 1;
      // Vitest's own messages must get through.
      await new Promise(setImmediate);
    }
    if (process.env.MODEL_STEPS) console.log(counts);
    expect(failures.join("\n")).toBe("");
    if (STEPS >= 2500) expect(Object.keys(counts).sort()).toEqual(STEP_NAMES.toSorted());
  },
  Math.max(200_000, STEPS * 100),
);

test("and when the image service and focal points change among the other actions", async () => {
  const steps = [];
  for (let seed = SEED; seed < SEED + STEPS / STEPS_PER_SHOP / 20; seed += 1) {
    const run = new LawfulRun(new MemoryDriver(seed % 2 ? "native" : "accentuate"), seed);
    await run.open();
    run.mixIn("images");
    while (run.steps.length < STEPS_PER_SHOP) await run.step();
    steps.push(...run.steps);
  }
  expect(steps).toEqual(expect.arrayContaining(["setService", "setPoint"]));
});
