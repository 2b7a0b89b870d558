import { findById, idOf } from "../definitions/ids";
import { diffContent } from "../edits/diff";
import { withSchedules } from "../edits/store-edits.server";
import { rulesOf } from "../rules/rules";
import { fromTheBottom, isLayer, keepsTranslations, schedulesOf, type Schedule } from "../schedules/schedules";
import type { ShopState } from "../shop/shop-state";
import type { TranslatableText } from "../translations/translatable-texts";
import {
  isImplied,
  isOverlap,
  localeOf,
  placeOf,
  tableIdOf,
  type CellEdit,
  type ContentEdit,
} from "../values/content-edit";
import { everydayOf, notPutBack, withNotes } from "./layers.server";

// What an edit of the content that shoppers see means for the schedules that lie over it.

function switchesBetween(before: ShopState, after: ShopState): ContentEdit[] {
  return rulesOf(after.schema).flatMap((rule): ContentEdit | [] => {
    const from = findById(before.schema.rules, idOf(rule))?.enabled ?? rule.enabled;
    return from === rule.enabled ? [] : { kind: "rule", rule: rule.name, ruleId: idOf(rule), from, to: rule.enabled };
  });
}

function coversOriginal({ edits }: Schedule, translation: CellEdit): boolean {
  const original = { ...translation, locale: undefined };
  return edits.some((edit) => !localeOf(edit) && edit.to !== null && isOverlap(edit, original));
}

function withTranslation(layer: Schedule, edit: CellEdit): Schedule {
  const earlier = layer.edits.find((own) => placeOf(own) === placeOf(edit)) as CellEdit | undefined;
  const hides = edit.to.value === null && !keepsTranslations(layer);
  const translation = { ...edit, from: (earlier ?? edit).from, ...(hides && { isImplied: true }) };
  return { ...layer, edits: [...layer.edits.filter((own) => own !== earlier), translation] };
}

/** An edit by hand wins, so a schedule lets go of that place. `state` is for the note that says so. */
function lettingGo(layer: Schedule, edit: ContentEdit, state: ShopState): Schedule {
  // A row that is deleted takes the schedule's cells along, and its Undo brings them back.
  const isDeletion = edit.kind === "row" && !edit.to;
  const touched = layer.edits.filter((own) => isOverlap(own, edit) && (own.kind !== "cell" || edit.kind === "cell"));
  const [typed] = touched.filter((own) => !isImplied(own));
  // A row of its own that becomes everyday content does so with its translations.
  const keptRow = !isDeletion && touched.find((own) => own.kind === "row");
  const edits = layer.edits
    .filter((own) => !touched.includes(own) && !(keptRow && isOverlap(own, keptRow)))
    .map((own) => {
      const isNeighbour = isDeletion && own.kind === "row" && own.from?.after === edit.row;
      return isNeighbour && own.from && tableIdOf(own) === tableIdOf(edit)
        ? { ...own, from: { ...own.from, after: edit.from?.after ?? null } }
        : own;
    });
  return withNotes(
    { ...layer, edits },
    typed && !isDeletion ? notPutBack([{ reason: "changed", edit: typed }], state) : [],
  );
}

/** The schedules of `after`, once the live ones have made way for what has changed since `before`. */
export function makingWay(before: ShopState, after: ShopState, { adoptsTranslations = false } = {}): ShopState {
  const { layers: live = [], others = [] } = Object.groupBy(schedulesOf(after), (schedule) =>
    isLayer(schedule) ? "layers" : "others",
  );
  if (live.length === 0) return after;
  let layers = fromTheBottom(live);
  const edits = [...diffContent(before, after), ...switchesBetween(before, after)];
  for (const edit of edits.toSorted((a, b) => Number(Boolean(localeOf(a))) - Number(Boolean(localeOf(b))))) {
    const translation = adoptsTranslations && edit.kind === "cell" && edit.locale ? edit : undefined;
    // A translation of a schedule's text belongs to that schedule, wherever it is typed.
    const owner =
      translation &&
      layers.some((layer) => coversOriginal(layer, translation)) &&
      layers.findLast(
        (layer) => coversOriginal(layer, translation) || layer.edits.some((own) => placeOf(own) === placeOf(edit)),
      );
    layers = layers.map((layer) =>
      owner ? (layer === owner ? withTranslation(layer, translation) : layer) : lettingGo(layer, edit, after),
    );
  }
  return withSchedules(after, [...others, ...layers]);
}

/** The everyday content once what shoppers see has been edited from `before` to `after`. */
export function everydayAfterEdit(before: ShopState, after: ShopState): ShopState {
  return everydayOf(before === after ? after : makingWay(before, after, { adoptsTranslations: true }));
}

/** Gives the live schedule that a text is from, and that its translations therefore belong to. */
export function scheduleFinder(shown: ShopState): (text: TranslatableText) => Schedule | undefined {
  const layers = fromTheBottom(schedulesOf(everydayOf(shown)).filter(isLayer));
  return ({ field, row, place }) => {
    const cell = { value: null, type: field.type };
    const edit = {
      kind: "cell",
      table: "",
      tableId: place?.table.id,
      row,
      field: field.name,
      fieldId: idOf(field),
      from: cell,
      to: cell,
    } as const;
    return layers.findLast((layer) => coversOriginal(layer, edit));
  };
}
