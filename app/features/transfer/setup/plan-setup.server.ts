import { dequal } from "dequal";
import { tokensAtRisk } from "~/features/content/changes/row-changes.server";
import { rowMoves } from "~/features/content/changes/row-moves";
import { contentChanges } from "~/features/content/values.server";
import { countOf } from "~/model/base/count-of";
import { NotFound } from "~/model/base/errors";
import { isObject, mapValues, own, type Json } from "~/model/base/json";
import { referenceFieldsIn, referenceKey, targetName } from "~/model/content/references/references";
import { aliasesOf, renameInReference, type Aliases } from "~/model/content/values/rename";
import { parseReference } from "~/model/content/public/resolve";
import { rewriteReferences } from "~/model/content/references/rewrite-references";
import { findOwningGlobal, namesOf } from "~/model/content/definitions/schema";
import { decodeGlobal, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { isDead, listTargets } from "~/model/content/references/targets";
import type { Job } from "~/platform/jobs/job.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { underNames } from "~/projections/history/versions";
import { effectsOf, publishing } from "~/store/review.server";
import { previewContent } from "../content/preview-content.server";
import { CellCodec } from "../planning/cell-codec.server";
import { contentPlanOf, type ContentEdit } from "../planning/content-plan.server";
import type { ImportInput } from "../planning/dataset";
import type { ImportReport } from "../planning/import-report.server";
import { OwnerRows } from "../references/owner-rows.server";
import { planReferences } from "../references/plan-references.server";
import { planDefinitions } from "./plan-definitions.server";
import { draftValues, type SetupDrafts } from "./plan-values.server";
import { ownerReferencesOf, setupOf } from "./read-setup.server";
import type { Setup } from "./setup-format";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { planRules } from "./plan-rules.server";
import { planSetupTranslations } from "./setup-translations.server";

type PositionFinder = (table: string, index: number) => number | undefined;

/** Where each of the file's rows ends up here. */
function positionFinder(before: ShopState, edits: ContentEdit[], { keys }: SetupDrafts): PositionFinder {
  const positions = new Map(
    before.schema.globals.flatMap((global) =>
      decodeGlobal(before, global).map(({ table, rows }) => {
        const final = own(edits.find((edit) => edit.global === global)?.after, table.name) ?? rows;
        return [table.name, new Map(final.map(({ key }, index) => [key, index]))] as const;
      }),
    ),
  );
  return (table, index) => positions.get(table)?.get(keys.get(table)?.[index] ?? "");
}

/** Turns one of the file's references into the one that means the same here. Nothing where its target didn't arrive. */
function referenceMover(after: ShopState, positionOf: PositionFinder): (reference: Json) => Json[] {
  const targets = listTargets(after);
  return (stored) => {
    const reference = parseReference(stored);
    if (!reference || !isObject(stored) || reference.index === undefined)
      return isDead(targets, stored) ? [] : [stored];
    const owning = findOwningGlobal(after.schema.globals, targetName(reference));
    const table = owning?.repeatable ? owning.name : targetName(reference);
    const index = positionOf(table, reference.index);
    return index === undefined ? [] : [{ ...stored, index }];
  };
}

/** A set-up from before a rename is about the same fields. Item keys mean nothing in another store. */
function underCurrentNames(setup: Setup, aliases: Aliases): Setup {
  const taken = new Set(setup.globals.flatMap(({ definition }) => namesOf(definition)));
  const free = Object.fromEntries(Object.entries(aliases).filter(([, name]) => !taken.has(name)));
  const globals = setup.globals.map(({ definition, content }) =>
    underNames({ definition, content: mapValues(content, (rows) => rows.map(({ itemKey, ...row }) => row)) }, free),
  );
  const referenceFields = setup.referenceFields.map((field) => ({
    ...field,
    targets: field.targets.map((name) => own(free, name) ?? name),
  }));
  return { ...setup, globals, referenceFields };
}

export async function planSetup(job: Job<ImportInput>, report: ImportReport, stored: ShopState): Promise<ShopState> {
  const file = await setupOf(job.items).first();
  if (!file) throw new NotFound("The set-up is no longer stored. Import it again.");
  const aliases = aliasesOf(stored.schema);
  const setup = underCurrentNames(file, aliases);
  const planned = await planDefinitions(job.admin, stored, setup, report);
  const { state, edit } = planned;
  const drafts = await CellCodec.run(job.admin, report.spelling, (codec) =>
    draftValues(codec, setup, planned, job.input.mode),
  );
  const isRedefined = edit.globals.length + edit.referenceFields.length > 0;
  const edits = await previewContent(job, report, state, drafts, isRedefined ? edit : undefined);

  const final = withChanges(
    state,
    await withRendering(job.admin.shop, () =>
      edits.flatMap(({ global, after }) => contentChanges(decodeGlobal(state, global), after)),
    ),
  );
  const effects = effectsOf(stored, final).filter(({ id }) => id.startsWith(publishing("")));
  for (const { note } of effects) report.note(note);
  const positionOf = positionFinder(state, edits, drafts);
  const move = referenceMover(final, positionOf);
  const translations = await planSetupTranslations(job.admin.shop, final, setup, positionOf, report);
  const rules = await planRules(
    job.admin,
    final,
    setup,
    (reference) => move(renameInReference(reference, aliases)),
    report,
  );
  if (isRedefined || rules.length + translations.length > 0)
    await contentPlanOf(job.items).keepOnly({ edits, schema: { ...edit, rules }, translations, publishes: effects });

  const areRowsMoving = edits.some(
    ({ global, after }) => tokensAtRisk(rowMoves(decodeGlobal(state, global), after)).length > 0,
  );
  const dropped = new Set<string>();
  // A broken reference stays only where the owner has it already.
  const readCell = (text: string, held: Json[]): Json[] => {
    const references = rewriteReferences(JSON.parse(text) as Json[], { entries: {}, names: {} }, aliases).flatMap(
      (reference) => {
        const moved = move(reference);
        if (moved.length > 0 || held.some((other) => dequal(other, reference)))
          return moved.length > 0 ? moved : [reference];
        dropped.add(JSON.stringify(reference));
        return [];
      },
    );
    return references.length > 0 ? references : held;
  };
  for (const scope of SCOPES.filter(({ isCustomerData }) => !isCustomerData)) {
    const fields = referenceFieldsIn(planned, scope.name);
    const rows = new OwnerRows(scope, (error) => {
      report.refuse(error);
    });
    let isNamed = false;
    for await (const owners of fields.length > 0 ? ownerReferencesOf(job.items).batches() : []) {
      for (const { handle, lists } of owners.filter((owner) => owner.scope === scope.name)) {
        const cells = fields.map((field) => {
          const references = own(lists, referenceKey(field)) ?? [];
          return references.length > 0 ? JSON.stringify(references) : "";
        });
        rows.add("", { number: null, handle, cells });
        isNamed = true;
      }
    }
    if (isNamed)
      await planReferences(job, report, final, { scope, fields, rows, areRowsMoving, readCell, stateBefore: stored });
  }
  if (dropped.size > 0)
    report.note(
      `References to ${countOf(dropped.size, "row or field", "rows or fields")} that won't be in this store are left out.`,
    );
  return final;
}
