// Works out what taking a change back would do to the shop as it is now. It writes nothing.
import { tryWork, type Tried, type Work } from "~/features/content/changes/work.server";
import { movesOf } from "~/features/resource-fields/moves.server";
import { planMovesBack, type FieldUndo } from "~/features/resource-fields/undo-field.server";
import { previewValueEdits, type TriedValues } from "~/features/resource-fields/value-edits.server";
import { previewValuesBack, type ValuesPreview } from "~/features/resource-fields/values-back.server";
import { invert, isShopEdit, isValueEdit, type Edit, type FieldEdit, type ValueEdit } from "~/model/content/edits/edit";
import { asOfNow } from "~/model/content/layers/course.server";
import type { ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { type LoggedChange } from "~/projections/history/log.server";
import { RECORD_FORMAT } from "~/projections/history/record.server";
import { countDone, type PlannedItem } from "~/store/items.server";
import { withoutBreaking } from "./in-use.server";
import { markedPrivate } from "./old-secrets.server";
import { itemsForOwners, ownerInverses } from "./undo-owners.server";

export interface TriedUndo {
  change: LoggedChange;
  /** The edits of shared content, and what they come to. */
  work: Work;
  tried: Tried;
  /** The edits of resource fields, apart from those in `movesBack`. */
  fields: FieldEdit[];
  /** For the resource fields whose values the change's job moved. Nothing for a change of a kind that moves none. */
  movesBack: FieldUndo[] | undefined;
  /** The edits of the values that were saved on owners, and what they come to on each. */
  values: ValueEdit[];
  ofOwners: TriedValues[];
  /** The references that were saved on owners: those that can come back, and those that can't. */
  pending: PlannedItem[];
  skipped: PlannedItem[];
  /** What the change's job wrote. */
  written: Awaited<ReturnType<typeof countDone>>;
  /** How many lists of references, or entries, are to be written. */
  lists: number;
  /** Of the values that the job wrote. They are read only where someone is there to be asked. */
  valuesBack: ValuesPreview | undefined;
  hasValuesBack: boolean;
  endsAdoption: boolean;
}

/** `all` are the change's logged edits. */
export async function tryUndo(
  admin: Admin,
  state: ShopState,
  change: LoggedChange,
  all: Edit[],
  isAsked: boolean,
): Promise<TriedUndo> {
  const { shop } = admin;
  const moved = change.job && (await movesOf(shop, change.id));
  const isMoved = ({ id }: FieldEdit): boolean => moved?.some(({ work }) => work.edit.id === id) ?? false;
  const fields = invert(all.filter((edit) => edit.kind === "resource-field").filter((edit) => !isMoved(edit)));

  const inverses = await markedPrivate(shop, invert(all.filter(isValueEdit)), change.number);
  const ofOwners = await previewValueEdits(admin, inverses);
  const values = ofOwners.flatMap(({ made }) => [...made.keys()]);

  // Nothing else sets the syntax along with other edits and without a job.
  const endsAdoption = !change.job && all.length > 1 && all.some(({ kind }) => kind === "syntax");
  const logged = all.filter(isShopEdit).filter(({ kind }) => !endsAdoption || kind !== "syntax");
  const { edits, barred } = asOfNow(await markedPrivate(shop, invert(logged), change.number), Date.now());
  // Released records are of what shoppers saw.
  const isOfShown = change.leading.format !== RECORD_FORMAT;
  const work = await withoutBreaking(admin, state, change, { edits, isOfShown }, barred);
  const tried = await tryWork(admin, state, work);
  const movesBack = moved && (await planMovesBack(admin, tried.after, change.id, moved));

  const saved = await Array.fromAsync(ownerInverses(shop, change, { withJob: false }));
  const items = saved[0] ? await itemsForOwners(admin, state, state, saved[0]) : [];
  const { pending = [], skipped = [] } = Object.groupBy(items, ({ status }) => status ?? "pending");

  const written = change.job
    ? { ...(await countDone({ shop, jobId: change.id })), ...(moved && { values: 0 }) }
    : { values: 0, lists: 0, areEntries: false };
  const lists = pending.length + written.lists;
  const valuesBack =
    isAsked && written.values > 0 ? await previewValuesBack(admin, change.id, written.values) : undefined;
  const hasValuesBack = valuesBack?.isNeeded ?? written.values > 0;

  return {
    change,
    work,
    tried,
    fields,
    movesBack,
    values,
    ofOwners,
    pending,
    skipped,
    written,
    lists,
    valuesBack,
    hasValuesBack,
    endsAdoption,
  };
}

export function isNeeded({ tried, lists, values, fields, movesBack = [], hasValuesBack }: TriedUndo): boolean {
  return tried.proposal.changes.length + lists + values.length + fields.length + movesBack.length > 0 || hasValuesBack;
}
