// Turns the rows of a sheet or of the grid into the writes of their owners.
import { itemsForWrites } from "~/features/resource-fields/value-items.server";
import { hasLayer, keysToRead } from "~/features/resource-fields/owner-content.server";
import { InvalidInput } from "~/model/base/errors";
import { LAYERS_NAMESPACE, type ResourceField } from "~/model/content/definitions/schema";
import { referenceKey } from "~/model/content/references/references";
import { ownerState } from "~/model/content/resource-fields/owner-state";
import { keysTranslatedByShopify } from "~/model/content/resource-fields/shopify-translations";
import { changesBetween } from "~/model/content/shop/changes-between";
import { Job } from "~/platform/jobs/job.server";
import { giveWay } from "~/platform/runtime/give-way.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { withTranslations } from "~/platform/shopify/metafields/read-translations.server";
import { exclusionsAmong } from "~/platform/shopify/owners/excluded-fields.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { prepareOwn } from "~/store/commit.server";
import { isClear } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import { errorAt, ImportReport } from "../planning/import-report.server";
import { OwnerRows, type Match } from "../references/owner-rows.server";
import { keepPlans, referencePlanner, subjectFor, type OwnerPlan } from "../references/plan-references.server";
import type { SheetOwner } from "../references/sheet-owners.server";
import { draftOwner, type ValueColumns } from "./draft-owner.server";
import type { OwnColumn } from "./own-columns.server";

const SCHEDULED =
  "Some of these values are from a live schedule. An edit by hand wins, so those stay as edited when the schedule ends.";

export const fieldsAmong = (columns: OwnColumn[]): ResourceField[] => [...new Set(columns.map(({ field }) => field))];

/** Shopify's translations take calls of their own, so they are read only where a write may move or delete some. */
async function readTranslations(
  admin: Admin,
  columns: ValueColumns,
  matches: Match[],
): Promise<Map<string, SheetOwner>> {
  const { context, references, own, localeOf } = columns;
  const mayTouch = ([owner, rows]: Match): boolean =>
    localeOf !== undefined ||
    hasLayer(owner) ||
    own.some(({ table }, index) =>
      rows.some(({ cells }) => {
        const cell = cells[references.length + index];
        return isClear(cell) || (table.repeatable && cell !== "");
      }),
    );
  const due = context.shopifyLocales.length > 0 ? matches.filter(mayTouch).map(([owner]) => owner) : [];
  const keys = keysTranslatedByShopify(due.some(hasLayer) ? context.fields : fieldsAmong(own));
  return new Map((await withTranslations(admin, due, keys, context.shopifyLocales)).map((owner) => [owner.id, owner]));
}

async function planOwn(
  admin: Admin,
  report: ImportReport,
  columns: ValueColumns,
  matches: Match[],
): Promise<OwnerPlan[]> {
  const { context } = columns;
  const scope = requireScope(context.scope.name);
  const fields = fieldsAmong(columns.own);
  const translated = await readTranslations(admin, columns, matches);
  const owners = matches.map(([found, rows]) => {
    const owner = translated.get(found.id) ?? found;
    return {
      owner,
      rows,
      content: ownerState(context.state, hasLayer(owner) ? context.fields : fields, owner.metafields),
    };
  });
  const products = matches.map(([{ id, productId }]) => ({ id, product: productId ? { id: productId } : undefined }));
  const exclusions = await exclusionsAmong(admin, scope, products, fields);
  const drafted = await CellCodec.run(admin, report.spelling, (codec) =>
    owners.map((one) => ({
      ...one,
      draft: draftOwner(codec, columns, one.content, one.rows, exclusions.get(one.owner.id) ?? []),
    })),
  );
  const plans: OwnerPlan[] = [];
  for (const { owner, rows, content, draft } of drafted) {
    await giveWay();
    const [subject, row] = [subjectFor(scope, owner), rows[0]?.number ?? null];
    const plan: OwnerPlan = { errors: draft.errors, items: [], changes: [] };
    plans.push(plan);
    const changes = draft.errors.length > 0 ? [] : changesBetween(content, draft.after);
    if (changes.length === 0) continue;
    try {
      const writes = await prepareOwn(admin, { content, changes }, { isPreview: true });
      if (writes.changes.some(({ namespace }) => namespace === LAYERS_NAMESPACE) && !columns.localeOf)
        report.note(SCHEDULED);
      plan.items = itemsForWrites(owner, writes).map((item) => ({ ...item, subject, row, isValue: true }));
      plan.changes = draft.changes.map((change) => ({ subject, ...change }));
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      plan.errors.push(errorAt(row, null, error));
    }
  }
  return plans;
}

/** Lists the job's items, and reports them. An owner with a fault in any cell is left alone as a whole. */
export async function planOwnerRows(
  job: Job,
  report: ImportReport,
  columns: ValueColumns,
  rows: OwnerRows,
): Promise<void> {
  const { context, references, own } = columns;
  const planReferences = await referencePlanner(job, context.state, {
    scope: requireScope(context.scope.name),
    fields: references,
  });
  const keys = [...references.map(referenceKey), ...keysToRead(context, fieldsAmong(own))];
  for await (const matches of rows.match(job, keys)) {
    if (matches.length === 0) continue;
    const [ofReferences, ofValues] = [
      await planReferences(matches),
      await planOwn(job.admin, report, columns, matches),
    ];
    const plans = ofValues.map((plan, index): OwnerPlan => {
      const { errors = [], items = [], changes = [] } = ofReferences[index] ?? {};
      return errors.length + plan.errors.length > 0
        ? { errors: [...plan.errors, ...errors], items: [], changes: [] }
        : { errors, items: [...plan.items, ...items], changes: [...plan.changes, ...changes] };
    });
    await keepPlans(job, report, plans);
  }
}
