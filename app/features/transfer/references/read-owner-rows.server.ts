import { Invalid } from "~/model/field-types/contracts/contract";
import type { Job } from "~/platform/jobs/job.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import { isBlank, tidy } from "../files/sheet";
import { COMMAND, ignoredNote, readCommand } from "../planning/commands";
import type { ImportInput } from "../planning/dataset";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { ownSpelling } from "../planning/resource-names.server";
import { HANDLE, ID, OwnerRows, readOwnerId, SKU } from "./owner-rows.server";

export const VARIANT_COMMAND = "Variant Command";
/** Shopify's CSV and Matrixify name a variant by these, beside its product's handle. */
export const OPTIONS = ["Option1 Value", "Option2 Value", "Option3 Value"];
const NOT_MADE_HERE = new Invalid(
  "Matrixify's command NEW makes an item, which an import here never does. Write MERGE.",
);

/** The rows that name an owner and have something in the columns `keys`. */
export async function readOwnerRows(
  job: Job<ImportInput>,
  report: ImportReport,
  scope: Scope,
  keys: string[],
): Promise<OwnerRows> {
  const { columns } = job.input;
  const rows = new OwnerRows(scope, (error) => {
    report.refuse(error);
  });
  let ignored = 0;
  let above = { handle: "", command: "" };
  for await (const { number, cells } of report.rows()) {
    const textIn = (column: string): string => tidy(cells[columns.indexOf(column)]);
    const given = keys.map((key) => cells[columns.indexOf(key)] ?? "").map((cell) => (isBlank(cell) ? "" : cell));
    // Matrixify needs a product's command only in the first of its rows.
    const inherited = above.handle !== "" && above.handle === textIn(HANDLE) ? above.command : "";
    above = { handle: textIn(HANDLE), command: textIn(COMMAND) || inherited };
    const commands = [above.command, textIn(VARIANT_COMMAND)].map(readCommand);
    // It exports orders as NEW.
    const isNew = commands.includes("NEW") && scope.name !== "order";
    const fault = commands.find((command) => command instanceof Invalid) ?? (isNew ? NOT_MADE_HERE : undefined);
    const id = readOwnerId(scope, cells[columns.indexOf(ID)]);
    const options = id === "" && above.handle ? OPTIONS.map(textIn).filter(Boolean).join(" / ") : "";
    const handle = options ? `${above.handle}/${options}` : ownSpelling({ kind: scope.name, name: above.handle });

    const sku = handle.includes("/") ? undefined : textIn(SKU) || undefined;
    if (commands.includes("IGNORE")) ignored += 1;
    else if (fault) report.refuse(errorAt(number, "Command", fault));
    else if (id instanceof Invalid) report.refuse(errorAt(number, ID, id));
    else if (given.every((cell) => cell === "")) continue;
    else if (id || handle || sku || !scope.connection)
      rows.add(id, { number, handle, sku: id ? undefined : sku, cells: given });
    else report.refuse(errorAt(number, null, { message: "This row has neither an ID nor a handle." }));
  }
  if (ignored > 0) report.note(ignoredNote(ignored));
  return rows;
}
