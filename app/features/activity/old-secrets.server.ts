// An Undo may bring back what was written while its field was private, or hidden from customers.
import { findById, idOf } from "~/model/content/definitions/ids";
import { fieldsOf, privateFields, type GlobalDefinition } from "~/model/content/definitions/schema";
import { isTableEdit, type ShopEdit } from "~/model/content/edits/edit";
import { exposureOf, type Effect } from "~/model/content/edits/effects";
import { publishedParts } from "~/model/content/resource-fields/field-edits";
import { accessOf } from "~/model/content/resource-fields/open-fields";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import { mapCells, tableIdOf } from "~/model/content/values/content-edit";
import { db } from "~/platform/db/client.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { editsWhere, type LoggedChange } from "~/projections/history/log.server";

/** The merchant may have seen an old value as private after it was recorded, so it counts as private if it has been since. */
export async function markedPrivate<Given extends ShopEdit>(
  shop: string,
  edits: Given[],
  sinceRecord: number,
): Promise<Given[]> {
  const later = await editsWhere(shop, { kind: { in: ["definition", "resource-field"] }, id: { gt: sinceRecord } });
  const hidden = new Set(
    later.flatMap((edit) => {
      // An owner's earlier version is worked out under today's fields, so its cells have no marks of their own.
      if (edit.kind === "resource-field")
        return [edit.from, edit.to].flatMap((side) => (side && !accessOf(side) ? privateFields(side).map(idOf) : []));
      return edit.kind === "definition" && (edit.to?.value as GlobalDefinition | undefined)?.private ? edit.id : [];
    }),
  );
  return edits.map((edit) =>
    isTableEdit(edit) && hidden.size > 0
      ? mapCells(edit, (cell, fieldId) =>
          hidden.has(fieldId) || hidden.has(tableIdOf(edit)) ? { ...cell, private: true } : cell,
        )
      : edit,
  );
}

/** The same for the values that a job replaced on owners, which are kept without a mark. */
export async function exposuresOfJob(shop: string, state: ShopState, change: LoggedChange): Promise<Effect[]> {
  const later = await editsWhere(shop, { kind: "resource-field", id: { gt: change.number } });
  const effects: Effect[] = [];
  for (const edit of later.filter((logged) => logged.kind === "resource-field").filter(({ from }) => from)) {
    const field = findById(recordedFields(state, edit.scope), edit.id);
    if (!field) continue;
    for (const published of publishedParts(edit)) {
      const part = findById(fieldsOf(field), idOf(published));
      const effect = part && exposureOf(field, idOf(part));
      if (!effect) continue;
      const where = {
        ...{ shop, jobId: change.id, status: "done", isValue: true, before: { not: "null" } },
        key: { in: [part.name, ...(part.formerNames ?? [])] },
        ownerId: { contains: `/${requireScope(edit.scope).typeName}/` },
      };
      if ((await db.jobItem.count({ where, take: 1 })) > 0) effects.push(effect);
    }
  }
  return effects;
}
