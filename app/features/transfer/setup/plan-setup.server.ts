import { dequal } from "dequal";
import { tokensAtRisk } from "~/features/content/changes/row-changes.server";
import { rowMoves } from "~/features/content/changes/row-moves";
import { reviewTags } from "~/features/mirror/commit-steps.server";
import { countOf } from "~/model/base/count-of";
import { NotFound } from "~/model/base/errors";
import { isObject, own, type Json } from "~/model/base/json";
import { findOwningGlobal, isBlankSchema, withoutRequired } from "~/model/content/definitions/schema";
import { effectsOf, publishing } from "~/model/content/edits/effects";
import { everydayOf, withAddedRows } from "~/model/content/layers/layers.server";
import { parseReference } from "~/model/content/public/resolve";
import { Pins } from "~/model/content/references/pins";
import {
  referenceFieldsIn,
  referenceKey,
  targetName,
  type StoredReferences,
} from "~/model/content/references/references";
import { NO_REWRITE, rewriteReferences } from "~/model/content/references/rewrite-references";
import { isDead, listTargets } from "~/model/content/references/targets";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { aliasesOf, renameInReference } from "~/model/content/values/rename";
import type { Job } from "~/platform/jobs/job.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { planContent } from "../content/preview-content.server";
import { CellCodec } from "../planning/cell-codec.server";
import { keepWork, withContent } from "../planning/content-plan.server";
import type { ImportInput } from "../planning/dataset";
import type { ImportReport } from "../planning/import-report.server";
import { OwnerRows } from "../references/owner-rows.server";
import { planReferences } from "../references/plan-references.server";
import { underCurrentNames } from "./current-names";
import { planDefinitions } from "./plan-definitions.server";
import { planOwnValues } from "./plan-own-values.server";
import { planRules } from "./plan-rules.server";
import { draftValues, positionFinder, type PositionFinder } from "./plan-values.server";
import { ownerReferencesOf, setupOf } from "./read-setup.server";
import { planFields } from "./setup-fields.server";
import { planImages } from "./setup-images.server";
import { withLeftOut, type LeftOut } from "./setup-references";
import { planSchedules } from "./setup-schedules.server";
import { planSetupTranslations } from "./setup-translations.server";

type FiledList = LeftOut & { references: Json[] };

/** Turns one of the file's references into the one that means the same here. Nothing where its target didn't arrive. */
function referenceMover(after: ShopState, positionOf: PositionFinder): (reference: Json) => Json[] {
  const [targets, pins] = [listTargets(after), new Pins(after)];
  return (stored) => {
    const reference = parseReference(stored);
    if (!reference || !isObject(stored) || reference.index === undefined)
      return isDead(targets, stored) ? [] : [stored];
    const owning = findOwningGlobal(after.schema.globals, targetName(reference));
    const table = owning?.repeatable ? owning.name : targetName(reference);
    const index = positionOf(table, reference.index);
    if (index !== undefined) return [{ ...stored, index }];
    // A row that a schedule adds has no position in the file, and keeps its id here.
    return reference.pin && !isDead(targets, stored) ? [pins.present(stored)] : [];
  };
}

export async function planSetup(job: Job<ImportInput>, report: ImportReport, shown: ShopState): Promise<ShopState> {
  const file = await setupOf(job.items).first();
  if (!file) throw new NotFound("The set-up is no longer stored. Import it again.");
  const isOfShown = file.schedules === undefined;
  const stored = isOfShown ? shown : everydayOf(shown);
  const aliases = aliasesOf(stored.schema);
  const setup = underCurrentNames(file, aliases);
  const planned = await planDefinitions(job.admin, stored, setup, report);
  const { state } = planned;
  const drafts = await CellCodec.run(job.admin, report.spelling, (codec) =>
    draftValues(codec, setup, planned, job.input.mode),
  );
  for (const note of drafts.left) report.offerReplace(note);
  const lenient = { ...state, schema: { ...state.schema, globals: state.schema.globals.map(withoutRequired) } };
  const edits = await planContent(job, report, lenient, drafts);
  const filled = await withContent(job.admin.shop, state, edits);
  const positionOf = positionFinder(lenient, edits, drafts);
  const moveEntry = referenceMover(filled, positionOf);
  const translated = await planSetupTranslations(job.admin.shop, filled, setup, positionOf, report);
  const ruled = await planRules(
    job.admin,
    translated,
    setup,
    (reference) => moveEntry(renameInReference(reference, aliases)),
    report,
  );
  const pictured = await planImages(job.admin, ruled, file, report);
  const scopes = await planFields(job.admin, ruled, file, report);
  const ofOwners = await planOwnValues(job, report, file, scopes);
  const final = await planSchedules(job.admin, { setup: file, state: pictured, positionOf }, report, ofOwners);
  if (isBlankSchema(stored.schema))
    report.note("A set-up doesn't include your theme's blocks. Add those to this store's theme afterwards.");
  for (const { id, note } of effectsOf(stored, final)) if (id.startsWith(publishing(""))) report.note(note);
  for (const { note } of await reviewTags(
    job.admin,
    stored,
    final,
    scopes.flatMap((scope) => scope.edits),
  ))
    report.note(note);
  await keepWork(job, report, stored, final, { isOfShown, ignoresRequired: true });
  const areRowsMoving = edits.some(
    ({ global, after }) => tokensAtRisk(rowMoves(decodeGlobal(state, global), after)).length > 0,
  );
  const [stateBefore, stateAfter] = await withRendering(
    job.admin.shop,
    () => [withAddedRows(stored), withAddedRows(final)] as const,
  );
  const move = referenceMover(stateAfter, positionOf);
  const dropped = new Set<string>();
  // A broken reference stays only where the owner has it already.
  const readCell = (text: string, held: Json[]): Json[] => {
    const references = rewriteReferences((JSON.parse(text) as FiledList).references, NO_REWRITE, aliases).flatMap(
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
  const pins = new Pins(stateAfter);
  const amend = (text: string, value: StoredReferences): StoredReferences => {
    const { exceptions, allBut } = JSON.parse(text) as FiledList;
    const moved = (list: Json[]): Json[] => list.flatMap((reference) => move(renameInReference(reference, aliases)));
    return withLeftOut(pins, final.schema, value, { exceptions: moved(exceptions), allBut: moved(allBut) });
  };
  for (const scope of SCOPES.filter(({ isCustomerData }) => !isCustomerData)) {
    const fields = referenceFieldsIn(planned, scope.name);
    const rows = new OwnerRows(scope, (error) => {
      report.refuse(error);
    });
    let isNamed = false;
    for await (const owners of fields.length > 0 ? ownerReferencesOf(job.items).batches() : []) {
      for (const { handle, ...filed } of owners.filter((owner) => owner.scope === scope.name)) {
        const cells = fields.map((field) => {
          const [references = [], exceptions = [], allBut = []] = [filed.lists, filed.exceptions, filed.allBut].map(
            (lists) => own(lists, referenceKey(field)),
          );
          return references.length + exceptions.length + allBut.length > 0
            ? JSON.stringify({ references, exceptions, allBut })
            : "";
        });
        if (filed.values && cells.every((cell) => cell === "")) continue;
        rows.add("", { number: null, handle, cells });
        isNamed = true;
      }
    }
    if (isNamed)
      await planReferences(job, report, stateAfter, {
        scope,
        fields,
        rows,
        areRowsMoving,
        readCell,
        amend,
        stateBefore,
      });
  }
  if (dropped.size > 0)
    report.note(
      `References to ${countOf(dropped.size, "row or field", "rows or fields")} that won't be in this store are left out.`,
    );
  return final;
}
