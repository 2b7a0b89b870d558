// What Shopify asks of a review beyond its definition. It is applied to a row's cells, before they are planned.
import { Invalid } from "~/model/field-types/contracts/contract";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import type { Entry } from "~/platform/shopify/custom-data/metaobjects.server";
import { findOwnersById } from "~/platform/shopify/owners/owner-queries.server";
import { valuesIn } from "~/store/entry-values";
import { isClear, tidy, type Cell } from "../files/sheet";
import { STATUS, type EntryRows } from "../metaobjects/entry-rows.server";
import { STATUS_WORDS } from "../metaobjects/plan-entries.server";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { withSheetContext } from "../planning/resource-names.server";
import { asFieldCell, idIn } from "./review-cells";
import { MADE_HANDLE, type ReviewRow } from "./review-rows.server";

type Pair = [ReviewRow, Entry | undefined];

const DEFAULTS = { source: "import", app_verification_status: "unverified" };
const LINKS = { author: "Customer", order: "Order", product_variant: "ProductVariant" };
const LEFT_OUT: Record<string, string> = {
  author:
    "Some reviews name a customer whom this store doesn't have, or whom the app may not see. They come without one.",
  order: "Some reviews name an order that this store doesn't have, or that the app may not see. They come without one.",
  product_variant: "Some reviews name a variant that this store doesn't have. They come without one.",
};

const KNOWN =
  "Reviews that the store has already stay as they are. To change them, export Reviews here, and edit that file.";

const storedIn = (entry: Entry | undefined, key: string): string | null =>
  entry?.fields.find((field) => field.key === key)?.value ?? null;

function put({ cells, numbers: [number] }: EntryRows, column: string, cell: Cell): void {
  cells.set(column, { cell, number });
}

function readCells([row, entry]: Pair): void {
  for (const [key, { cell, number }] of row.cells) {
    const read = tidy(cell) === storedIn(entry, key) ? cell : asFieldCell(key, cell);
    if (read instanceof Invalid) {
      row.faults.push(errorAt(number, key, read));
      row.cells.delete(key);
    } else put(row, key, read);
  }
  for (const [key, cell] of Object.entries(entry ? {} : DEFAULTS)) if (!row.cells.has(key)) put(row, key, cell);
}

/** A published review has a time of publication, and a draft has none. Either column alone says which it is to be. */
function matchPublication([row, entry]: Pair): void {
  const [status, given] = [row.cells.get(STATUS)?.cell, row.cells.get("published_at")?.cell];
  const [stored] = valuesIn({ type: "date_time", value: storedIn(entry, "published_at") });
  const was = entry?.capabilities.publishable?.status;
  const isTimeChanged = given !== undefined && tidy(given) !== stored;
  if (!isTimeChanged && (status === undefined || (was && status === STATUS_WORDS[was]))) return;
  const isPublished = status === undefined ? !isClear(given) : status === STATUS_WORDS.ACTIVE;
  put(row, STATUS, STATUS_WORDS[isPublished ? "ACTIVE" : "DRAFT"]);
  row.harmless = "published_at";
  if (!isPublished) put(row, "published_at", "[clear]");
  else if (given === undefined ? !stored : isClear(given))
    put(row, "published_at", entry ? new Date().toISOString() : (row.submittedAt ?? ""));
}

/** Shopify refuses a whole review for a link to something that is gone, so the link is left out instead. */
async function dropBrokenLinks(admin: Admin, report: ImportReport, pairs: Pair[]): Promise<void> {
  const links = pairs.flatMap(([row, entry]) =>
    Object.entries(LINKS).flatMap(([key, kind]) => {
      const cell = row.cells.get(key)?.cell;
      const isChanged = cell !== undefined && !isClear(cell) && tidy(cell) !== storedIn(entry, key);
      return isChanged ? { row, key, name: tidy(cell), id: idIn(kind, cell) } : [];
    }),
  );
  if (links.length === 0) return;
  const found = await findOwnersById(
    admin,
    links.flatMap(({ id }) => id ?? []),
  );
  const ids = await withSheetContext(admin, ({ find }) =>
    links.map(({ key, name, id }) => {
      const linked = id ? found.get(id) : key === "product_variant" ? find("variant", name, {}) : undefined;
      return linked instanceof Invalid ? undefined : linked?.id;
    }),
  );
  for (const [index, { row, key }] of links.entries()) {
    const id = ids[index];
    if (id) put(row, key, id);
    else if (row.cells.delete(key)) report.note(LEFT_OUT[key] ?? "");
  }
}

export async function applyReviewRules(admin: Admin, report: ImportReport, pairs: Pair[]): Promise<void> {
  for (const pair of pairs) {
    const [row, entry] = pair;
    // The app's own handles say nothing to a reader.
    const author = tidy(row.cells.get("author_display_name")?.cell) || storedIn(entry, "author_display_name");
    if (row.handle.startsWith(MADE_HANDLE))
      row.subject = [row.productTitle ?? "A review", author].filter(Boolean).join(", by ");
    // Another app's export knows nothing of what was hidden or answered here since.
    if (entry && row.isOnlyNew) {
      row.cells.clear();
      report.note(KNOWN);
    }
    readCells(pair);
    matchPublication(pair);
  }
  await dropBrokenLinks(admin, report, pairs);
}
