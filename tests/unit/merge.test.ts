import { expect, test } from "vitest";
import { mergeContent } from "~/model/content/values/merge-content";

const row = (key: string, title: string, note = "") => ({ key, values: { title, note } });
const keyless = (...titles: string[]) => titles.map((title, index) => ({ ...row(`#${index}`, title), keyless: true }));
const merge = (base, mine, theirs) => mergeContent({ base: { t: base }, mine: { t: mine }, theirs: { t: theirs } }).t;
const [a, b, c] = [row("a", "A"), row("b", "B"), row("c", "C")];

test("edits to different cells of one row both stay, and mine wins in the same cell", () => {
  expect(merge([a], [row("a", "Mine")], [row("a", "Theirs", "Note")])).toEqual([row("a", "Mine", "Note")]);
});

test("my order holds, with their new row and without the one that they deleted", () => {
  expect(merge([a, b, c], [c, b, a], [a, row("n", "New"), c])).toEqual([c, a, row("n", "New")]);
});

test("a row that I edited survives their deleting it", () => {
  expect(merge([a, b], [a, row("b", "Mine")], [a])).toEqual([a, row("b", "Mine")]);
});

test("my edit follows a list item that their deletion has shifted", () => {
  const merged = merge(keyless("A", "B", "C"), keyless("A", "Mine", "C"), keyless("B", "C"));
  expect(merged.map(({ values }) => values.title)).toEqual(["Mine", "C"]);
});

test("rows keep the keys that their save gave them", () => {
  expect(merge(keyless("A", "B"), keyless("A", "Mine"), [a, b])).toEqual([a, row("b", "Mine")]);
});

test("my edit follows a list item that they have both moved and reworded", () => {
  const items = (...pairs: string[][]) =>
    keyless(...pairs.map(([, title]) => title)).map((item, index) => ({ ...item, itemKey: pairs[index][0] }));
  const base = items(["a", "A"], ["b", "B"]);
  const merged = merge(base, items(["a", "Mine"], ["b", "B"]), items(["b", "Their B"], ["a", "Their A"]));
  expect(merged.map(({ itemKey, values }) => [itemKey, values.title])).toEqual([
    ["b", "Their B"],
    ["a", "Mine"],
  ]);
});
