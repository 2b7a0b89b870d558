import type { Json } from "~/model/base/json";
import { Invalid, type FieldType } from "../contracts/contract";
import { fromObject, storedAsJson } from "../shared/json-form";

export type Grid = Record<"header", string[]> & Record<"rows", string[][]>;

export const MAX_COLUMNS = 20;
export const MAX_ROWS = 200;

function parseLine(line: Json | undefined): string[] | undefined {
  const isText = (cell: Json): cell is string | number | null =>
    cell === null || typeof cell === "string" || typeof cell === "number";
  return Array.isArray(line) && line.every(isText)
    ? line.map((cell) =>
        String(cell ?? "")
          .trim()
          .toWellFormed(),
      )
    : undefined;
}

export const table: FieldType<Grid> = {
  label: "Table",
  translation: {},
  graphql: { type: "TableValue" },
  takesDefault: false,
  parse: fromObject(({ header, rows }) => {
    const lines = Array.isArray(rows) ? [header, ...rows].map(parseLine) : [undefined];
    if (!lines.every((line) => line !== undefined)) return new Invalid("A table is a header and rows of text.");
    const width = lines.reduce((widest, line) => Math.max(widest, line.findLastIndex(Boolean) + 1), 0);
    if (width > MAX_COLUMNS || lines.length > MAX_ROWS + 1)
      return new Invalid(`Use at most ${MAX_COLUMNS} columns and ${MAX_ROWS} rows.`);
    const [head = [], ...body] = lines.map((line) =>
      Array.from({ length: width }, (_unused, column) => line[column] ?? ""),
    );
    return width === 0 ? null : { header: head, rows: body.filter((line) => line.some(Boolean)) };
  }),
  stored: storedAsJson(),
  validations: {
    inputs: [],
    // The corner may stay empty, since the first column names the rows.
    check: ({ header }) =>
      header.some((text, column) => text === "" && (column > 0 || header.length === 1))
        ? "Give every column a heading, so that screen readers can name it."
        : undefined,
  },
  toPublic: (grid) => grid,
  summarize: ({ header, rows }) =>
    [header, ...rows]
      .map((line) => line.join(", "))
      .join("; ")
      .replaceAll(/\s+/g, " "),
  liquid: ({ value }) => [
    "<table>",
    `  <thead><tr>{% for gf_text in ${value}.header %}<th scope="col">{{ gf_text | escape }}</th>{% endfor %}</tr></thead>`,
    "  <tbody>",
    `    {%- for gf_line in ${value}.rows -%}`,
    '      <tr><th scope="row">{{ gf_line[0] | escape }}</th>{% for gf_text in gf_line offset: 1 %}<td>{{ gf_text | escape }}</td>{% endfor %}</tr>',
    "    {%- endfor -%}",
    "  </tbody>",
    "</table>",
  ],
};
