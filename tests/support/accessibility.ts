import type { Frame } from "@playwright/test";
import axe from "axe-core";

export async function seriousViolations(frame: Frame) {
  if (await frame.evaluate(() => !window.axe)) await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate(() => window.axe.run({ resultTypes: ["violations"], iframes: false }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  return serious.map(({ id, nodes }) => `${id} ${nodes[0].html}`);
}
