// The records of resource fields: of their definitions, and of one owner's values.
import { dequal } from "dequal";
import { countOf } from "~/model/base/count-of";
import { editDescriber, globalOfEdit } from "~/model/content/edits/describe-edit";
import { diffContent } from "~/model/content/edits/diff";
import { isTableEdit, type FieldEdit } from "~/model/content/edits/edit";
import { describeFieldEdit, renamesIn } from "~/model/content/resource-fields/field-edits";
import { ownEditsBetween } from "~/model/content/resource-fields/own-edits.server";
import type { ShopState } from "~/model/content/shop/shop-state";
import { localeOf } from "~/model/content/values/content-edit";
import type { Change } from "~/store/events.server";
import { MAX_DIFFERENCES, summarize, type NewRecord } from "./records";

/** Its edits are of the everyday content, and its words are about what shoppers see. */
export function valueRecords({ owner: { id }, before, after }: Change<ShopState>): NewRecord[] {
  const edits = ownEditsBetween(before, after);
  if (edits.length === 0) return [];
  const shown = diffContent(before, after);
  // Shopify marks a translation as outdated along with the edit of its original.
  const listed = (shown.length > 0 ? shown : edits.filter(isTableEdit)).filter(
    (edit, _index, { length }) => length === 1 || edit.kind !== "cell" || !dequal(edit.from.value, edit.to.value),
  );
  const labels = new Set(listed.map((edit) => globalOfEdit(after.schema, edit)?.label));
  const verb = listed.length > 0 && listed.every(localeOf) ? "translated" : "changed";
  const title = `${labels.size === 1 ? ([...labels][0] ?? "") : countOf(labels.size, "field")} ${verb}`;
  const summary = summarize(title, listed.slice(0, MAX_DIFFERENCES).map(editDescriber(after, before)), listed.length);
  return [
    { kind: "own-values", subject: id, subjectId: id, edits: edits.map((edit) => ({ ...edit, owner: id })), summary },
  ];
}

export function fieldRecord(edit: FieldEdit, { schema }: ShopState): NewRecord {
  const { scope, id, from, to } = edit;
  const { name = "", label = "" } = to ?? from ?? {};
  const verb = !from ? "added" : !to ? "deleted" : renamesIn(edit).length > 0 ? "renamed" : "changed";
  const summary = summarize(`${label}: ${scope} field ${verb}`, describeFieldEdit(edit, schema.globals));
  return {
    kind: "resource-field",
    subject: `${scope}/${name}`,
    subjectId: `resource-field/${id}`,
    edits: [edit],
    summary: {
      ...summary,
      ...(!from && edit.keepsValues && !(to?.kind === "field" && to.shopify) && { adopted: label }),
    },
  };
}
