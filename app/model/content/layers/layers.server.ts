import { dequal } from "dequal";
import { shorten } from "~/model/base/differences";
import { own } from "~/model/base/json";
import { sizeError, type MetafieldChange } from "~/model/base/metafield";
import { renderAtOnce, renderingWith } from "~/model/field-types/shared/rendering";
import { apply } from "../edits/apply.server";
import { describeLeft, globalOfEdit } from "../edits/describe-edit";
import { invert, reversed } from "../edits/edit";
import type { ApplyOptions, Left } from "../edits/outcome";
import { withSchedules } from "../edits/store-edits.server";
import {
  findSchedule,
  fromTheBottom,
  isLayer,
  keepsTranslations,
  scheduleChange,
  schedulesOf,
  type Schedule,
} from "../schedules/schedules";
import type { ShopState } from "../shop/shop-state";
import { wordsOf } from "../translations/translatable-texts";
import { translationSets } from "../translations/translations";
import { isImplied, placeOf, type CellEdit, type ContentEdit } from "../values/content-edit";

// What shoppers see is the everyday content with each live schedule laid over it. Shopify stores what shoppers see, and
// each schedule stores what lay beneath it, so either can be worked out from the other.

const MAX_NOTES = 20;
/** A row that is to follow one that isn't there goes to the end. */
const NO_ROW = "";

export function withNotes(schedule: Schedule, added: string[]): Schedule {
  const notes = [...new Set([...(schedule.notes ?? []), ...added.map((note) => shorten(note))])];
  return added.length > 0 ? { ...schedule, notes: notes.slice(0, MAX_NOTES) } : schedule;
}

export function notPutBack(left: Left[], state: ShopState): string[] {
  const typed = left.filter(({ edit }) => !isImplied(edit));
  return describeLeft(typed, state).map((sentence) => `${sentence}, so the schedule's end leaves it as it is.`);
}

/** Its place is missing, and may return. */
function isDormant({ reason }: Left): boolean {
  return reason === "deleted" || reason === "row-deleted" || reason === "reshaped";
}

const LIFTING: ApplyOptions = { converts: true, guardsPrivacy: true, ignoresSize: true, keepsOrphans: true };

/** Takes a schedule's edits back. It lets go of those whose places someone has changed since, and notes that. */
export function lift(state: ShopState, schedule: Schedule): { after: ShopState; schedule: Schedule } {
  const inverse = invert(schedule.edits);
  // The everyday content is remembered, so it must never hold the placeholders of a trial run.
  const { after, made, left } = renderingWith(renderAtOnce, () => apply(state, inverse, LIFTING));
  const obstacles = new Map(left.map((each) => [each.edit, each]));
  const gone: Left[] = [];
  const edits = inverse.toReversed().flatMap((edit): ContentEdit | [] => {
    const [taken, obstacle] = [made.get(edit), obstacles.get(edit)];
    if (isImplied(edit)) return [];
    // A row of its own stays where it has been moved to.
    if (taken) return reversed(edit.kind === "row" ? taken : edit);
    if (obstacle ? isDormant(obstacle) : schedule.isStarting) return reversed(edit);
    gone.push(obstacle ?? { reason: "changed", edit });
    return [];
  });
  const distinct = schedule.isStarting ? [...new Map(edits.map((edit) => [placeOf(edit), edit])).values()] : edits;
  return {
    after,
    schedule: withNotes({ ...schedule, edits: distinct, isStarting: undefined }, notPutBack(gone, state)),
  };
}

const everydays = new WeakMap<ShopState, ShopState>();

/** The shop as it would be without its live schedules. Their records stay. The same object where none is live. */
export function everydayOf(shown: ShopState): ShopState {
  const known = everydays.get(shown);
  if (known) return known;
  const schedules = schedulesOf(shown);
  const layers = shown.readOnly ? [] : schedules.filter((schedule) => isLayer(schedule) || schedule.isStarting);
  if (layers.length === 0) return shown;
  const lifted = new Map<string, Schedule>();
  let state = shown;
  for (const layer of fromTheBottom(layers).reverse()) {
    const { after, schedule } = lift(state, layer);
    lifted.set(layer.name, schedule);
    state = after;
  }
  const everyday = withSchedules(
    state,
    schedules.map((schedule) => lifted.get(schedule.name) ?? schedule),
  );
  everydays.set(shown, everyday);
  return everyday;
}

/** With every row that a reference may mean. Those that live schedules add come last, so that no other row moves. */
export function withAddedRows(everyday: ShopState): ShopState {
  const added = fromTheBottom(schedulesOf(everyday).filter(isLayer))
    .flatMap(({ edits }) => edits)
    .flatMap((edit) => (edit.kind === "row" && edit.to ? { ...edit, to: { ...edit.to, after: NO_ROW } } : []));
  return added.length > 0 ? apply(everyday, added, { converts: true, ignoresSize: true }).after : everyday;
}

/** The edits that take away the translations of the texts which a schedule replaces and doesn't translate. */
export function hiddenTranslations(state: ShopState, edits: ContentEdit[]): CellEdit[] {
  const typed = new Set(edits.map(placeOf));
  const sets = Map.groupBy(translationSets(state), ({ global }) => global);
  return edits.flatMap((edit) => {
    if (edit.kind !== "cell" || edit.locale) return [];
    if (dequal(wordsOf(edit.from.type, edit.from.value), wordsOf(edit.to.type, edit.to.value))) return [];
    const blank = { value: null, type: edit.to.type };
    return (sets.get(globalOfEdit(state.schema, edit)?.name ?? "") ?? [])
      .filter(({ texts }) => own(own(texts, edit.field), edit.row))
      .map(({ locale }) => ({ ...edit, locale, from: blank, to: blank, isImplied: true }))
      .filter((hiding) => !typed.has(placeOf(hiding)));
  });
}

/** Makes a schedule's edits, whatever is in their places, and keeps what they replace. */
export function lay(
  state: ShopState,
  schedule: Schedule,
  options: ApplyOptions = {},
): { after: ShopState; schedule: Schedule; left: Left[] } {
  const laying = { overwrites: true, converts: true, guardsPrivacy: true, ...options };
  const { after, made, left } = apply(state, schedule.edits, laying);
  const edits = schedule.edits.map((edit) => made.get(edit) ?? edit);
  const hiding = schedule.endsAt && !keepsTranslations(schedule) ? hiddenTranslations(after, [...made.values()]) : [];
  const hidden = apply(after, hiding, laying);
  return { after: hidden.after, schedule: { ...schedule, edits: [...edits, ...hidden.made.values()] }, left };
}

/** What shoppers see. */
export function shownOf(everyday: ShopState, options?: ApplyOptions): ShopState {
  const schedules = schedulesOf(everyday);
  const laid = new Map<string, Schedule>();
  let state = everyday;
  for (const layer of fromTheBottom(schedules.filter(isLayer))) {
    const { after, schedule } = lay(state, layer, options);
    laid.set(layer.name, schedule);
    state = after;
  }
  return withSchedules(
    state,
    schedules.map((schedule) => laid.get(schedule.name) ?? schedule),
  );
}

/**
 * What the schedules' metafields hold while a change of what they show is only partly written. A marked record has the
 * edits of before and after, so that `lift` finds the everyday content whichever of them are made.
 */
export function interimRecords(stored: ShopState, result: ShopState, now: number): MetafieldChange[] {
  const names = new Set([stored, result].flatMap(schedulesOf).map(({ name }) => name));
  return [...names].flatMap((name) => {
    const [old, next] = [findSchedule(stored, name), findSchedule(result, name)];
    if (dequal(old, next)) return [];
    const [was, is] = [old, next].map((schedule) => (schedule && isLayer(schedule) ? schedule : undefined));
    const layer =
      is ?? (was && { ...was, endsAt: new Date(Math.min(now, Date.parse(was.endsAt ?? ""))).toISOString() });
    // Another's status changes last, so that what it hadn't finished is done again.
    if (!layer) return old && next && old.status !== next.status ? scheduleChange(stored, old) : [];
    const edits = [
      ...(was?.edits ?? []).filter((edit) => !is?.edits.some((own) => dequal(own, edit))),
      ...(is?.edits ?? []),
    ];
    const marked = scheduleChange(stored, { ...layer, edits, isStarting: true });
    return sizeError(marked) ? scheduleChange(stored, { ...layer, isStarting: true }) : marked;
  });
}
