import { Invalid } from "~/model/field-types/contracts/contract";
import { tidy, type Cell } from "../files/sheet";
import { countOf } from "~/model/base/count-of";

/** The column in which Matrixify says what to do with a row. No field's key has a space. */
export const COMMAND = "Matrixify command";

export type Command = "MERGE" | "UPDATE" | "NEW" | "IGNORE";

export function readCommand(cell: Cell | undefined): Command | Invalid {
  const word = tidy(cell).toUpperCase() || "MERGE";
  if (word === "MERGE" || word === "UPDATE" || word === "NEW" || word === "IGNORE") return word;
  return new Invalid(
    word === "DELETE" || word === "REPLACE"
      ? `Matrixify's command ${word} deletes the whole item, which an import here never does. Write MERGE, with [clear] in the cells to empty.`
      : `“${word}” isn't a command that is known here. Write MERGE, or IGNORE to skip the row.`,
  );
}

export function ignoredNote(count: number): string {
  return `${countOf(count, "row")} with the command IGNORE ${count === 1 ? "is" : "are"} skipped.`;
}
