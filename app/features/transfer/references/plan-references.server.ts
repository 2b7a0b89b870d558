import { dequal } from "dequal";
import { LRUCache } from "lru-cache";
import { productsMeeting, searchForAny } from "~/features/references/applies-to.server";
import { checkEdit } from "~/features/references/save-references.server";
import type { Json } from "~/model/base/json";
import { holdsJson, sizeError, type Metafield } from "~/model/base/metafield";
import type { ImportError } from "~/model/base/transfer";
import type { ReferenceField } from "~/model/content/definitions/schema";
import { parseReference } from "~/model/content/public/resolve";
import { Pins } from "~/model/content/references/pins";
import { exceptionsIn, referenceKey, type StoredReferences } from "~/model/content/references/references";
import { listTargets } from "~/model/content/references/targets";
import { editedValue } from "~/model/content/rules/edited-value";
import type { ShopState } from "~/model/content/shop/shop-state";
import { Invalid } from "~/model/field-types/contracts/contract";
import { ownersInBulk } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import { requireScope, type Scope } from "~/platform/shopify/resources/scopes.server";
import { addItems, type PlannedItem } from "~/store/items.server";
import { isClear, tidy } from "../files/sheet";
import { conflictIn, sheetErrorIn } from "../planning/cell-codec.server";
import { errorAt, type ImportReport, type PlannedChange } from "../planning/import-report.server";
import type { Match, OwnerRow, OwnerRows } from "./owner-rows.server";
import { ReferenceNames } from "./reference-names";
import type { SheetOwner } from "./sheet-owners.server";

/** What one cell does to one stored list. */
interface Effect {
  after: PlannedItem["after"];
  /** Nothing where the list stays as it is. */
  change?: Omit<PlannedChange, "subject">;
  adds: boolean;
  goesByPosition: boolean;
}

/** What a sheet's rows do to one owner. */
export interface OwnerPlan {
  errors: ImportError[];
  items: PlannedItem[];
  changes: PlannedChange[];
}

export interface ReferencesToPlan {
  scope: Scope;
  fields: ReferenceField[];
  /** Rows move in the same import, so a list that goes by position is written even where it looks unchanged. */
  areRowsMoving?: boolean;
  /** The shop before the same import changes its content, in which the stored references still mean what they do. */
  stateBefore?: ShopState;
  /** For cells that aren't a sheet's. */
  readCell?: (text: string, stored: Json[]) => Json[];
  /** Adds what such a cell holds beside its references. */
  amend?: (text: string, value: StoredReferences) => StoredReferences;
}

function effectFinder(
  state: ShopState,
  field: ReferenceField,
  { stateBefore, readCell, amend }: ReferencesToPlan,
): (text: string, stored?: Metafield) => Effect | Invalid {
  const names = new ReferenceNames(state, field);
  const targets = listTargets(state);
  const column = referenceKey(field);
  const pins = new Pins(state);
  const pinsBefore = new Pins(stateBefore ?? state);
  const namesBefore = stateBefore ? new ReferenceNames(stateBefore, field) : names;
  const check = (references: Json[], stored: Json[], isExcluded = false): string | undefined =>
    checkEdit({ field, references, stored }, targets, { hasContentChanged: false, isExcluded });
  const effectOf = (text: string, metafield?: Metafield): Effect | Invalid => {
    const stored = pinsBefore.read(metafield);
    if (!stored && !(isClear(text) && holdsJson(metafield?.type ?? "")))
      return new Invalid(`${field.label} holds something other than references here. Clear it first.`);
    const before = stored ? namesBefore.spell(stored) : (metafield?.value ?? "");
    const references =
      readCell?.(text, stored ?? []) ??
      (stored && text === before ? stored : (sheetErrorIn(text) ?? names.read(text, stored ?? [])));
    if (references instanceof Invalid) return references;
    const edited = editedValue(pins, field, references, metafield, state.schema);
    const amended = amend ? amend(text, edited) : edited;
    const after = pins.pinStored(amended);
    const goesByPosition = references.some((reference) => parseReference(reference)?.index !== undefined);
    if (amended === edited && dequal(references, stored) && (!goesByPosition || names.spell(references) === before))
      return { after, adds: false, goesByPosition };
    const fault = check(references, stored ?? []) ?? (after && sizeError(after));
    if (fault) return new Invalid(fault);
    const kind = references.length === 0 && before !== "" ? "cleared" : before === "" ? "added" : "changed";
    const adds = check(references, stored ?? [], true) !== undefined;
    const kept = new Set(references.map((reference) => names.spell([reference])));
    const gone = (stored ?? []).filter(
      (reference) => !kept.has(namesBefore.spell([reference])) && !references.some((other) => dequal(other, reference)),
    );
    const lost = kind === "changed" ? namesBefore.spell(gone) : "";
    const earlier = new Set(exceptionsIn(metafield?.value).map((exception) => pins.targetOf(exception)));
    const excepted = exceptionsIn(after?.value)
      .filter((exception) => !earlier.has(pins.targetOf(exception)))
      .map((exception) => pins.present(exception));
    const note = excepted.length > 0 && {
      note: `A rule gives ${names.spell(excepted)}, so this becomes an exception to it.`,
    };
    return {
      after,
      adds,
      goesByPosition,
      change: { kind, column, before, after: names.spell(references), lost, ...note },
    };
  };
  // Thousands of products share a handful of lists.
  const known = new LRUCache<string, Effect | Invalid>({
    maxSize: 2_000_000,
    sizeCalculation: (_effect, key) => key.length,
  });
  return (text, stored) => {
    const key = JSON.stringify([text, stored?.type, stored?.value]);
    const effect = known.get(key) ?? effectOf(text, stored);
    known.set(key, effect);
    return effect;
  };
}

interface Column {
  field: ReferenceField;
  key: string;
  appliesTo: Set<string> | undefined;
  findEffect: ReturnType<typeof effectFinder>;
}

async function productsMatching(job: Job, { appliesTo }: ReferenceField): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const owners of ownersInBulk(job, requireScope("product"), [], await searchForAny(job.admin, appliesTo)))
    for (const { id } of owners) ids.add(id);
  return ids;
}

export function subjectFor(scope: Scope, owner: SheetOwner): string {
  return owner.handle || (scope.connection ? owner.id : scope.plural);
}

export function disagreement(rows: OwnerRow[], { label }: Pick<Scope, "label">, what: string): Invalid {
  const numbers = rows.slice(0, 5).map(({ number }) => number);
  return new Invalid(`Rows ${numbers.join(", ")} give this ${label.toLowerCase()} different ${what}. Keep one.`);
}

/** Gives a function that plans a batch of owners. A row with a fault in any cell is refused as a whole. */
export async function referencePlanner(
  job: Job,
  state: ShopState,
  wanted: ReferencesToPlan,
): Promise<(matches: Match[]) => Promise<OwnerPlan[]>> {
  const { scope, fields, areRowsMoving } = wanted;
  const pinsBefore = new Pins(wanted.stateBefore ?? state);
  const columns: Column[] = [];
  for (const field of fields) {
    const appliesTo = scope.hasProduct && field.appliesTo.length > 0 ? await productsMatching(job, field) : undefined;
    columns.push({ field, key: referenceKey(field), appliesTo, findEffect: effectFinder(state, field, wanted) });
  }

  const effectOn = (
    owner: SheetOwner,
    filled: OwnerRow[],
    { field, key, appliesTo, findEffect }: Column,
    index: number,
  ): Effect | Invalid => {
    const effects = [...new Set(filled.map(({ cells }) => tidy(cells[index])))].map((text) =>
      findEffect(text, owner.metafields.get(key)),
    );
    const effect = effects.find((candidate) => candidate instanceof Invalid) ?? (effects[0] as Effect);
    if (effect instanceof Invalid) return effect;
    const conflict = effect.change && conflictIn(filled[0]?.cells[index], effect.change.before);
    if (conflict) return conflict;
    if (effects.some((other) => !dequal((other as Effect).after, effect.after)))
      return disagreement(filled, scope, "references");
    const isExcluded = effect.adds && appliesTo && !appliesTo.has(owner.productId ?? owner.id);
    return isExcluded ? new Invalid(`${field.label} doesn't apply to this ${scope.label.toLowerCase()}.`) : effect;
  };

  const planFor = ([owner, own]: Match): OwnerPlan => {
    const subject = subjectFor(scope, owner);
    const plan: OwnerPlan = { errors: [], items: [], changes: [] };
    const cells = columns.flatMap((column, index) => {
      const filled = own.filter((row) => row.cells[index] !== "");
      return filled.length > 0 ? { key: column.key, filled, effect: effectOn(owner, filled, column, index) } : [];
    });
    const faulty = new Set(cells.filter(({ effect }) => effect instanceof Invalid).flatMap(({ filled }) => filled));
    for (const { key, filled, effect } of cells) {
      if (effect instanceof Invalid) {
        for (const { number } of filled)
          plan.errors.push(
            errorAt(number, key, number === null ? { message: `${subject}: ${effect.message}` } : effect),
          );
      } else if (
        !filled.some((row) => faulty.has(row)) &&
        (effect.change ?? (areRowsMoving && effect.goesByPosition))
      ) {
        const before = pinsBefore.pinStored(owner.metafields.get(key));
        plan.items.push({ ownerId: owner.id, key, before, after: effect.after, row: filled[0]?.number, subject });
        if (effect.change) plan.changes.push({ subject, ...effect.change });
      }
    }
    return plan;
  };

  return async (matches) => {
    // Search lags, so a product that it left out is asked about before it is refused.
    for (const [index, { field, appliesTo }] of columns.entries()) {
      if (!appliesTo) continue;
      const named = matches.filter(([, own]) => own.some(({ cells }) => cells[index]));
      const unlisted = new Set(named.map(([owner]) => owner.productId ?? owner.id)).difference(appliesTo);
      for (const id of await productsMeeting(job.admin, [...unlisted], field.appliesTo)) appliesTo.add(id);
    }
    return matches.map(planFor);
  };
}

/** Lists the plans' items as the job's, and reports them. */
export async function keepPlans(job: Job, report: ImportReport, plans: OwnerPlan[]): Promise<void> {
  for (const { errors, changes } of plans) {
    for (const error of errors) report.refuse(error);
    await report.add({ changes });
  }
  await addItems(
    job,
    plans.flatMap(({ items }) => items),
  );
}

export async function planReferences(
  job: Job,
  report: ImportReport,
  state: ShopState,
  { rows, ...wanted }: ReferencesToPlan & { rows: OwnerRows },
): Promise<void> {
  const plan = await referencePlanner(job, state, wanted);
  for await (const matches of rows.match(job, wanted.fields.map(referenceKey)))
    await keepPlans(job, report, await plan(matches));
}
