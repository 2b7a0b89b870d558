import { expect, test } from "vitest";
import { comparable, fold } from "~/features/transfer/files/sheet";

test.each([comparable, fold])("%o joins accents, but doesn't sort a run of them that no language has", (spell) => {
  expect(spell("cafe\u0301")).toBe("caf\u00e9");
  for (const pair of ["\u0301\u0316", "\u0301\uff9e"]) {
    const stacked = `a${pair.repeat(16)}`;
    expect(spell(stacked)).toBe(stacked);
  }
});
