import { countOf } from "~/model/base/count-of";
import { isAnothers, RATING_KEYS } from "~/model/content/reviews/ratings";
import { REVIEW } from "~/model/content/reviews/review-type";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { findOwnersById } from "~/platform/shopify/owners/owner-queries.server";
import { entriesSheet } from "../metaobjects/entries-sheet.server";
import { HANDLE, type EntryRows } from "../metaobjects/entry-rows.server";
import type { Dataset } from "../planning/dataset";
import type { ImportReport } from "../planning/import-report.server";
import { idIn } from "./review-cells";
import { PRODUCT_COLUMNS, reviewColumnsIn } from "./review-columns";
import { readReviewRows } from "./review-rows.server";
import { applyReviewRules } from "./review-rules.server";

async function noteOthersRatings(admin: Admin, report: ImportReport, rows: Iterable<EntryRows>): Promise<void> {
  const ids = [...new Set([...rows].flatMap(({ cells }) => idIn("Product", cells.get("product")?.cell) ?? []))];
  const products = await findOwnersById(admin, ids.slice(0, BATCH_SIZE), () => RATING_KEYS);
  const { length } = [...products.values()].filter(({ metafields }) => isAnothers(metafields));
  if (length === 0) return;
  const count = `${ids.length > BATCH_SIZE ? "At least " : ""}${countOf(length, "product")}`;
  report.note(
    `${count} in this file ${length === 1 ? "has" : "have"} a rating from another app. The import leaves such ratings, and you can take them over afterwards.`,
  );
}

const OWN_HEADING = /^(merchant_reply|published_at|app_verification_status|author_display_name)$/;

const hasProduct = (columns: (string | undefined)[]): boolean => PRODUCT_COLUMNS.some((own) => columns.includes(own));

/** A sheet of products or of a section may have a Handle, a Title or a Rating too. */
function isPlainlyOfReviews(headings: string[], columns: (string | undefined)[]): boolean {
  if (headings.includes("_key")) return false;
  const isOfNew = hasProduct(columns) && columns.includes("rating") && columns.includes("submitted_at");
  return isOfNew || (columns.includes(HANDLE) && headings.some((heading) => OWN_HEADING.test(heading)));
}

/** The sheet of the standard type's entries, which also reads other review apps' exports. `isGuessing` is for a file that names no target. */
export function reviewsSheet(admin: Admin, { isGuessing = false } = {}): Dataset {
  const sheet = entriesSheet(admin, REVIEW, [], {
    async readRows(job, report, fields) {
      const rows = await readReviewRows(job, report, fields);
      await noteOthersRatings(admin, report, rows.values());
      return rows;
    },
    complete: (report, pairs) => applyReviewRules(admin, report, pairs),
    draftsNote: (count) =>
      `${countOf(count, "new review")} will stay unpublished, since the file gives no status. To publish one, write Active in a column called Status.`,
  });
  return {
    ...sheet,
    label: "Reviews",
    sheetNames: ["Reviews", ...sheet.sheetNames],
    headerNeeds: "Product handle, Rating and Date, or else Handle and a column to change",
    columnLabels: { ...sheet.columnLabels, app_verification_status: "Verified" },
    columnsIn(headings) {
      const columns = reviewColumnsIn(headings);
      const isOfChanges = columns.includes(HANDLE) && columns.filter(Boolean).length > 1;
      const fits = isGuessing ? isPlainlyOfReviews(headings, columns) : isOfChanges || columns.includes("rating");
      return fits ? columns : [];
    },
    // A review's place, language and times describe it, and don't say where or when it shows.
    qualifiers: () => ({ descriptive: ["place", "language", "time"] }),
    examine: ({ columns }) =>
      columns.includes(HANDLE) || hasProduct(columns)
        ? {}
        : {
            request:
              "A sheet of reviews needs a column that names each one's product: Product handle, Product ID or Product URL.",
          },
  };
}
