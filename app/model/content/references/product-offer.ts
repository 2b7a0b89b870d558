import { own } from "~/model/base/json";
import { fieldsOf, type GlobalDefinition } from "../definitions/schema";
import { guessLayout } from "../public/layout";
import { rowId, rowPicture, rowTitle, tablesOf, type Content } from "../values/tables";

const MAX_PRESELECTED = 25;

/** A global as it is offered for products. Only a list or a repeatable section has rows to choose from. */
export interface Offer {
  name: string;
  label: string;
  /** Badges and size guides are picked for each product, so a row added later shouldn't reach them all. */
  isPickedByRow: boolean;
  rows: { key: string; title: string; picture?: string }[];
}

export function offerOf(global: GlobalDefinition, content: Content): Offer {
  const rows = (global.repeatable ? tablesOf(global) : []).flatMap((table) =>
    (own(content, table.name) ?? []).map((row, index) => ({
      key: rowId(row),
      title: rowTitle(table, row) || `Row ${index + 1}`,
      picture: rowPicture(table, row),
    })),
  );
  const isPicked = guessLayout(global) === "badges" || fieldsOf(global).some(({ type }) => type === "table");
  return {
    name: global.name,
    label: global.label,
    isPickedByRow: isPicked && rows.length > 0 && rows.length <= MAX_PRESELECTED,
    rows,
  };
}
