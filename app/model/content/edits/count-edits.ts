import { mapValues } from "~/model/base/json";
import { tableIdOf } from "../values/content-edit";
import { isImageEdit, type ShopEdit } from "./edit";

export type WrittenCounts = Record<"added" | "changed" | "removed" | "reordered", number>;

/** Counts whole rows, definitions and translations, however many of their cells are edited. */
export function countWritten(edits: ShopEdit[]): WrittenCounts {
  const places = { added: new Set(), changed: new Set(), removed: new Set(), reordered: new Set() };
  for (const edit of edits) {
    if (edit.kind === "order" || edit.kind === "list") places.reordered.add(edit);
    else if (edit.kind === "cell" && edit.locale && edit.from.value === null) places.added.add(edit);
    else if (edit.kind === "cell") places.changed.add(edit.locale ? edit : `${tableIdOf(edit)} ${edit.row}`);
    else if (edit.kind === "row" || edit.kind === "definition" || isImageEdit(edit))
      places[!edit.from ? "added" : edit.to ? "changed" : "removed"].add(edit);
  }
  return mapValues(places, ({ size }) => size) as WrittenCounts;
}
