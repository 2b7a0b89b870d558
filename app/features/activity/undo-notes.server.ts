// The sentences in an Undo's question, and in its refusal.
import type { Tried } from "~/features/content/changes/work.server";
import { REVIEWS } from "~/features/transfer/datasets.server";
import { countOf } from "~/model/base/count-of";
import { fieldsOf } from "~/model/content/definitions/schema";
import { renamesBetween } from "~/model/content/edits/definition-lists";
import { describeLeft, describeLeftAlone, subjectFinder } from "~/model/content/edits/describe-edit";
import type { FieldEdit } from "~/model/content/edits/edit";
import { scheduleNotes } from "~/model/content/layers/schedule-notes.server";
import { mirrorNotesBetween } from "~/model/content/mirror/describe-mirror";
import { referenceLabel } from "~/model/content/references/references";
import { movesValues } from "~/model/content/resource-fields/field-edits";
import type { ShopState } from "~/model/content/shop/shop-state";
import type { TriedUndo } from "./try-undo.server";

/** The globals and fields that an Undo removes from the app while their values stay in Shopify. */
function releasedNote({ made }: Tried, fields: FieldEdit[]): string[] {
  const globals = [...made.keys()].flatMap((edit) =>
    edit.kind === "definition" && edit.kept && !edit.to ? (edit.from?.value.label ?? []) : [],
  );
  const own = fields.flatMap(({ from, to, keepsValues }) => (keepsValues && from && !to ? fieldsOf(from) : []));
  const labels = [
    ...globals,
    ...(own.length > 0 ? [`${countOf(own.length, "field")} of products, pages or others`] : []),
  ];
  return labels.length > 0
    ? [
        `${new Intl.ListFormat("en").format(labels)} will no longer be edited here or shown by the app's blocks. The values were there before, and stay in Shopify.`,
      ]
    : [];
}

function renameNotes({ before, after }: Tried): string[] {
  return Object.entries(renamesBetween(before.schema, after.schema)).map(
    ([from, to]) =>
      `${from} will be called ${to} again, and products will go on showing it. Theme code that says “${from}” must be changed back by hand.`,
  );
}

function bringsFieldBack({ fields }: TriedUndo): boolean {
  return fields.some(({ from }) => !from);
}

/** What can't be taken back: its time has passed, it has changed since, or its field is gone. */
function obstacleNotes(state: ShopState, undo: TriedUndo): Record<"passed" | "left" | "lost", string[]> {
  const { tried, valuesBack, ofOwners, skipped } = undo;
  const passed = describeLeft(
    tried.left.filter(({ reason }) => reason === "passed"),
    tried.before,
  ).map((sentence) => `${sentence}.`);
  const left = describeLeftAlone([
    ...(valuesBack?.left ?? []),
    ...tried.left
      .filter(({ reason }) => reason !== "passed")
      .map(({ edit }) => edit)
      .map(subjectFinder(tried.before)),
    ...ofOwners.flatMap(({ left, current }) => left.map(({ edit }) => subjectFinder(current.content)(edit))),
    ...skipped.map(({ key }) => `What was added under ${referenceLabel(state.schema, key)}`),
  ]);
  return { passed, left, lost: bringsFieldBack(undo) ? [] : (valuesBack?.lost ?? []) };
}

export function whyNothingIsUndone(state: ShopState, undo: TriedUndo): string[] {
  const { passed, left, lost } = obstacleNotes(state, undo);
  const offersVersions = left.length > 0 && undo.change.leading.kind !== "schedule" && !undo.valuesBack;
  return [
    ...passed,
    ...left,
    ...lost,
    ...(offersVersions ? ["To take later changes back too, go back to a version."] : []),
  ];
}

function entriesNote(count: number, target: string | undefined): string {
  const counted = target === REVIEWS ? countOf(count, "review") : countOf(count, "entry", "entries");
  return `This takes back ${counted}: those that were added are deleted, and the others get back what they held`;
}

/** `target` is the sheet that the change imported, if any. */
export function undoNotes(state: ShopState, undo: TriedUndo, target: string | undefined): string[] {
  const { change, tried, fields, movesBack = [], written, lists, valuesBack, hasValuesBack, endsAdoption } = undo;
  const { passed, left, lost } = obstacleNotes(state, undo);
  return [
    ...releasedNote(tried, fields),
    endsAdoption &&
      "Edits that you have made since stay on your store. To take those back, undo them first: without anything adopted, the app is read-only.",
    ...renameNotes(tried),
    ...movesBack.flatMap((move) => move.notes),
    ...mirrorNotesBetween(tried.before.schema, tried.after.schema),
    change.job?.summary.jobKind === "copy-images" &&
      "The images get their addresses at Accentuate back, in shared content and on every product and page, and depend on its servers again. The copies stay in Files.",
    lists > 0 &&
      `${written.areEntries ? entriesNote(lists, target) : `Products get back what they showed, in ${countOf(lists, "place")}`}. Any that changed since is left alone and reported.`,
    hasValuesBack &&
      `The fields get back their earlier values, unless someone has edited them since.${valuesBack?.isPartial ? " Only the first are listed." : ""}`,
    fields.some((edit) => movesValues(edit) && !edit.keepsValues) &&
      "A field that was added is removed again, unless it has been filled in since.",
    bringsFieldBack(undo) && written.values > 0 && "A field that comes back gets its values back too.",
    ...passed,
    ...left,
    ...lost,
    ...Object.values(scheduleNotes(tried.before, tried.after)),
  ].filter((note) => note !== false);
}

export function restoreNote(areRatings: boolean | undefined): string {
  return areRatings
    ? "Each product gets back the rating that it had, unless another app or a person has changed it since."
    : "The metafields get back what they held before the restore, unless they have changed since.";
}
