import fc from "fast-check";
import { expect, test } from "vitest";
import { readClipboard, writeClipboard } from "~/features/grid/clipboard";
import { pasted, pastedArea } from "~/features/grid/ranges";
import { arrangeRows, noteOnView, viewIn } from "~/features/grid/view";
import { TypeGuess } from "~/features/transfer/values/guess-type";

const row = (id, texts, parent?) => ({
  id,
  title: id,
  parent,
  owners: {},
  cells: texts.map((text) => (text === null ? null : { text })),
});

test("Excel's clipboard is read, and what is copied comes back as it was without being a formula", () => {
  expect(readClipboard('a\t"two\r\nlines"\r\n"Hello"\t5" nail\r\n')).toEqual([
    ["a", "two\nlines"],
    ['"Hello"', '5" nail'],
  ]);
  expect(writeClipboard([["=1+1", "-5"]])).toBe("'=1+1\t-5");
  const cell = fc.string({ unit: fc.constantFrom(..."a\"'=\n "), maxLength: 4 }).map((text) => text.trim());
  fc.assert(
    fc.property(fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 3 }), (rows) => {
      expect(readClipboard(writeClipboard(rows))).toEqual(rows);
    }),
  );
});

test("a block repeats over a selection that is a multiple of it, and passes over cells that can't be edited", () => {
  const cells = { rows: [row("a", [""]), row("b", [null]), row("c", [""]), row("d", [""])], columns: [{ id: "x" }] };
  const paste = (bottom) =>
    pasted(cells, pastedArea({ top: 0, bottom, left: 1, right: 1 }, [["1"], ["2"]]), [["1"], ["2"]]);
  expect(paste(3).map(({ row, entry }) => row.id + entry.text)).toEqual(["a1", "c1", "d2"]);
  expect(paste(2).map(({ row, entry }) => row.id + entry.text)).toEqual(["a1"]);
});

test("variants stay under their product through filters and sorting, and numbers sort as numbers", () => {
  const rows = [
    row("a", ["1.5", null]),
    row("a1", [null, ""], "a"),
    row("a2", [null, "x"], "a"),
    row("b", ["", "y"]),
    row("c", ["1.25", ""]),
  ];
  const ids = (view) => arrangeRows(rows, { columns: ["size", "fit"], filters: [], ...view }).map(({ id }) => id);
  expect(ids({ filters: [{ column: "fit", test: "empty" }] })).toEqual(["a", "a1", "c"]);
  expect(ids({ sort: { column: "size" } })).toEqual(["c", "a", "a1", "a2", "b"]);
  expect(ids({ sort: { column: "size", isDescending: true } })).toEqual(["a", "a1", "a2", "c", "b"]);
});

test.each([
  ["boolean", "Yes", "no"],
  ["integer", "1", "0"],
  ["decimal", "1", "2,5"],
  ["text", "007", "12"],
  ["text", "4006381333931"],
  ["weight", "250 g", "1.5kg"],
  ["date", "2026-07-01"],
  ["html", "<p>a</p>", "b"],
  ["multiline", "a\nb"],
])("a column is guessed to be %s from %j", (type, ...cells) => {
  const guess = new TypeGuess();
  for (const cell of cells) guess.add(cell);
  expect(guess.type).toBe(type);
});

test("a saved view follows a renamed field, and says so where one is deleted", () => {
  const all = [{ id: "product:custom.taste", formerIds: ["product:custom.notes"] }, { id: "product:custom.cups" }];
  const params = new URLSearchParams({
    columns: "product:custom.notes,product:custom.gone",
    filters: JSON.stringify([{ column: "product:custom.notes", test: "empty" }]),
    sort: "-product:custom.notes",
  });
  const column = "product:custom.taste";
  expect(viewIn(params, all)).toMatchObject({ columns: [column], filters: [{ column }], sort: { column } });
  expect(noteOnView(params, all)).toContain("had custom.gone, which");
});
