// More of one error than this are said once.
import type { ImportError } from "~/model/base/transfer";

const MAX_LISTED = 5;
const MAX_NAMED_ROWS = 20;

/** An error without what differs from row to row: the owner that it names, the text that it quotes, and a suggestion. */
function essenceOf({ code, column, message, suggestion }: ImportError): string {
  const bare = code === "conflict" ? message.replace(/^.*?: /, "") : message;
  const said = suggestion ? bare.replace(/ Did you mean .*$/s, "") : bare;
  return JSON.stringify([code, column, said.replaceAll(/“[^”]*”|\d[\d,]*/g, "")]);
}

/** In their order, with an error that many rows have only once: that of its first row, with a count. */
export async function groupProblems(batches: AsyncIterable<ImportError[]>): Promise<ImportError[]> {
  const groups = new Map<string, { first: ImportError; count: number; rows: number[] }>();
  const listed: { error: ImportError; essence?: string }[] = [];
  for await (const errors of batches)
    for (const error of errors) {
      if (error.row === null) {
        listed.push({ error });
        continue;
      }
      const essence = essenceOf(error);
      const group = groups.get(essence) ?? { first: error, count: 0, rows: [] };
      groups.set(essence, group);
      if ((group.count += 1) <= MAX_NAMED_ROWS) group.rows.push(error.row);
      if (group.count <= MAX_LISTED) listed.push({ error, essence });
    }
  return listed.flatMap(({ error, essence = "" }) => {
    const { first, count = 0, rows } = groups.get(essence) ?? {};
    if (count <= MAX_LISTED) return error;
    return error === first ? { ...error, count, rows } : [];
  });
}
