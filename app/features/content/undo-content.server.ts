import { SCHEMA_METAFIELD } from "~/model/content/definitions/schema-format";
import { withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { RecordKind } from "~/projections/history/versions";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { commit, type Plan } from "~/store/commit.server";
import { effectsOf, unapproved, type Effect } from "~/store/review.server";
import { globalStep } from "./undo-global.server";
import { referenceFieldStep, ruleStep, settingsStep } from "./undo-settings.server";
import type { UndoStep } from "./undo-step";
import { translationSteps } from "./undo-translations.server";

/** The steps that take back a change's records of these kinds. Each is safe to repeat. */
export async function undoSteps(shop: string, changeId: string, kinds: RecordKind[]): Promise<UndoStep[]> {
  const records = await db.historyEntry.findMany({
    where: { shop, changeId, kind: { in: kinds } },
    orderBy: { id: "asc" },
  });
  const {
    settings = [],
    "reference-field": fields = [],
    rule: rules = [],
    definition = [],
    values = [],
    translations = [],
  } = Object.groupBy(records, ({ kind }) => kind);
  const translating = await Promise.all(translations.toReversed().map(translationSteps));
  const steps = translating.map(([early]) => early);
  for (const group of Map.groupBy(
    [...definition, ...values].sort((a, b) => a.id - b.id),
    ({ subject }) => subject,
  ).values())
    steps.push(await globalStep(group));
  for (const record of fields) steps.push(await referenceFieldStep(record));
  return [
    ...steps,
    ...rules.toReversed().map(ruleStep),
    ...settings.map(settingsStep),
    ...translating.map(([, late]) => late),
  ];
}

export interface UndoPreview {
  after: ShopState;
  effects: Effect[];
  leftAlone: string[];
}

export function previewUndo(state: ShopState, index: UsageIndex, steps: UndoStep[]): UndoPreview {
  const preview: UndoPreview = { after: state, effects: [], leftAlone: [] };
  for (const step of steps) {
    const { changes, asked = [], alsoDoes = [], leftAlone } = step(preview.after, index);
    const after = changes.length > 0 ? withChanges(preview.after, changes) : preview.after;
    preview.effects.push(...unapproved([...effectsOf(preview.after, after), ...alsoDoes], asked));
    preview.leftAlone.push(...leftAlone);
    preview.after = after;
  }
  return preview;
}

/** Gives what it left alone. */
export async function commitUndo(admin: Admin, steps: UndoStep[]): Promise<string[]> {
  const index = await UsageIndex.load(admin.shop);
  const leftAlone: string[] = [];
  for (const step of steps) {
    let proposal: ReturnType<UndoStep> | undefined;
    const plan: Plan = (state) => (proposal = step(state, index));
    await commit(admin, plan);
    // It has no definitions where only its values fitted in the write.
    if (
      proposal?.changes.length &&
      !proposal.definitions &&
      !proposal.changes.some(({ namespace }) => namespace === SCHEMA_METAFIELD.namespace)
    )
      await commit(admin, plan);
    leftAlone.push(...(proposal?.leftAlone ?? []));
  }
  return leftAlone;
}

export function describeLeftAlone(labels: string[]): string[] {
  const distinct = [...new Set(labels)];
  const more = distinct.length > 10 ? `, and ${distinct.length - 10} more` : "";
  return distinct.length > 0
    ? [`Changed since or in use, and so left as it is: ${distinct.slice(0, 10).join("; ")}${more}.`]
    : [];
}
