// Reads a sheet of reviews into the rows that any sheet of entries has.
import { unescape } from "node:querystring";
import type { ResourceSummary } from "~/model/base/resource";
import { versionOf } from "~/model/base/version.server";
import { Invalid } from "~/model/field-types/contracts/contract";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import { inBatches } from "~/platform/shopify/queries/paging";
import { fold, isBlank, tidy, type Cell } from "../files/sheet";
import { HANDLE, handleError, STATUS, type EntryRows } from "../metaobjects/entry-rows.server";
import { STATUS_WORDS, type EntryColumn } from "../metaobjects/plan-entries.server";
import { CellCodec } from "../planning/cell-codec.server";
import type { ImportInput, KeptRow } from "../planning/dataset";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { withSheetContext } from "../planning/resource-names.server";
import { idIn, isPublishedBy, mediaIn } from "./review-cells";
import { MEDIA_COLUMNS, PRODUCT_COLUMNS, REPLY_PUBLISHED, REVIEW_ID, STATUS_COLUMNS } from "./review-columns";

export interface ReviewRow extends EntryRows {
  /** In UTC, where its cell can be read. */
  submittedAt?: string;
  productTitle?: string;
  /** The file has no handle for it, and so doesn't ask to change a review that the store has. */
  isOnlyNew?: boolean;
}

interface Row extends Omit<EntryRows, "handle"> {
  /** The handles and IDs that may be its product's, the likeliest first. */
  productNames: string[];
  product?: ResourceSummary;
}

interface MadeHandles {
  handles: string[];
  isDistinct: boolean;
}

export const MADE_HANDLE = "review-";
const DAY_MS = 24 * 60 * 60 * 1000;
const NO_PRODUCT = new Invalid("This review names no product. Shopify keeps no reviews of the store as a whole.");

function readRow(columns: string[], { number, cells: given }: KeptRow): Row {
  const filled = columns.flatMap((column, index) =>
    isBlank(given[index]) ? [] : { column, cell: given[index] ?? "" },
  );
  const cells: Row["cells"] = new Map(filled.map(({ column, cell }) => [column, { cell, number }]));
  const among = (some: string[]): typeof filled => filled.filter(({ column }) => some.includes(column));

  const statuses = among(STATUS_COLUMNS).map(({ column, cell }) => ({ column, isPublished: isPublishedBy(cell) }));
  const faults = statuses.flatMap(({ column, isPublished }) =>
    isPublished instanceof Invalid ? errorAt(number, column, isPublished) : [],
  );
  const status = statuses.every(({ isPublished }) => isPublished) ? "ACTIVE" : "DRAFT";
  if (statuses.length > 0) cells.set(STATUS, { cell: STATUS_WORDS[status], number });

  if (isPublishedBy(cells.get(REPLY_PUBLISHED)?.cell ?? "yes") === false)
    for (const key of ["merchant_reply", "merchant_replied_at"]) cells.delete(key);

  const media = among(MEDIA_COLUMNS).map(({ cell }) => cell);
  if (media.length > 0) cells.set("media_urls", { cell: mediaIn(media), number });

  const [named = "", id = "", address = ""] = PRODUCT_COLUMNS.map((column) => tidy(cells.get(column)?.cell));
  const inAddress = unescape(/\/products\/([^/?#]+)/.exec(address)?.[1] ?? "");
  // Some apps take a handle where they ask for the ID.
  const names = [named, idIn("Product", named), idIn("Product", id) ?? id, inAddress];
  return { numbers: [number], cells, faults, productNames: [...new Set(names.flatMap((name) => name || []))] };
}

/** A handle is tried before an ID, since it is the same in a store that the reviews have moved to. */
async function findProducts({ admin }: Job, rows: Row[]): Promise<void> {
  for (let attempt = 0; ; attempt += 1) {
    const open = rows.filter(({ product, productNames }) => !product && productNames[attempt]);
    if (open.length === 0) return;
    const byName = Map.groupBy(open, ({ productNames }) => productNames[attempt] ?? "");
    for (const names of inBatches([...byName.keys()], BATCH_SIZE))
      await withSheetContext(admin, ({ find }) => {
        for (const name of names) {
          const found = find("product", name, {});
          if (!(found instanceof Invalid)) for (const row of byName.get(name) ?? []) row.product = found;
        }
      });
  }
}

/**
 * The handles that a review without one could get, which are the same in a later file. The first leaves out its text
 * where the rest is enough, so that a review which was edited in the other app isn't taken for a new one.
 */
function handlesFor({ cells, product, productNames }: Row, submittedAt = ""): MadeHandles {
  const textIn = (column: string): string => fold(cells.get(column)?.cell ?? "").replaceAll(/\s+/g, " ");
  const [id, author, date] = [textIn(REVIEW_ID), textIn("author_display_name"), textIn("submitted_at")];
  const isDistinct = id !== "" || (author !== "" && /\d:\d\d/.test(date) && !/[ t]0?0:00/.test(date));
  // A spreadsheet may drop the seconds.
  const origin = [product?.id ?? productNames, submittedAt.slice(0, 16), id || author];
  const whole = [...origin, ...["rating", "title", "body"].map(textIn)];
  return {
    handles: (isDistinct ? [origin, whole] : [whole]).map((parts) => MADE_HANDLE + versionOf(parts)),
    isDistinct,
  };
}

/** None for a row that repeats an earlier one. `repeats` counts the rows so far by all that they say. */
function chooseHandle(
  { handles, isDistinct }: MadeHandles,
  taken: Map<string, ReviewRow>,
  repeats: Map<string, number>,
): string | undefined {
  const whole = handles.at(-1) ?? "";
  const repeat = repeats.get(whole) ?? 0;
  repeats.set(whole, repeat + 1);
  if (repeat === 0) return handles.find((own) => !taken.has(own)) ?? whole;
  // Two anonymous reviews of one day may well be alike.
  return isDistinct ? undefined : `${whole}-${repeat + 1}`;
}

/** By handle. */
export async function readReviewRows(
  job: Job<ImportInput>,
  report: ImportReport,
  columns: EntryColumn[],
): Promise<Map<string, ReviewRow>> {
  const dateField = columns.find(({ field }) => field.name === "submitted_at")?.field;
  const rows: Row[] = [];
  for await (const row of report.rows()) rows.push(readRow(job.input.columns, row));
  await job.report("Finding the products");
  await findProducts(job, rows);

  const reviews = new Map<string, ReviewRow>();
  const repeats = new Map<string, number>();
  for (const batch of inBatches(rows, BATCH_SIZE)) {
    const dates = await CellCodec.run(job.admin, job.input, (codec) =>
      batch.map(({ cells }) => dateField && codec.read(dateField, cells.get("submitted_at")?.cell, null)),
    );
    for (const [index, row] of batch.entries()) {
      const { numbers, cells, faults, product, productNames } = row;
      const [number] = numbers;
      const date = dates[index];
      const submittedAt = typeof date === "string" ? date : undefined;
      const cell: Cell | undefined = product?.id ?? productNames[0];
      if (cell) cells.set("product", { cell, number });
      if (Date.parse(submittedAt ?? "") > Date.now() + DAY_MS)
        report.noteDetail(`Row ${number} is dated in the future.`);
      const known = { submittedAt, productTitle: product?.title, numbers, cells, faults };
      const given = tidy(cells.get(HANDLE)?.cell).toLowerCase();
      // A product's handle isn't the review's, whatever the column is called.
      if (given && given !== product?.handle) {
        const earlier = reviews.get(given)?.numbers[0];
        const fault = earlier ? new Invalid(`Row ${earlier} has this handle too.`) : handleError(given);
        if (fault) report.refuse(errorAt(number, HANDLE, fault));
        else reviews.set(given, { handle: given, ...known });
      } else if (!cell) report.refuse(errorAt(number, "product", NO_PRODUCT));
      else {
        const handle = chooseHandle(handlesFor(row, submittedAt), reviews, repeats);
        if (handle) reviews.set(handle, { handle, isOnlyNew: true, ...known });
        else report.noteDetail(`Row ${number} repeats an earlier row, and is left out.`);
      }
    }
  }
  return reviews;
}
