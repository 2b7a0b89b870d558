import { countOf } from "~/model/base/count-of";
import { Refusal } from "~/model/base/errors";
import { contentOf } from "~/model/base/metafield";
import { GLOBALS_NAMESPACE, namesOf } from "~/model/content/definitions/schema";
import { effectsOf, publishing, unapproved, withoutPublishing, type Effect } from "~/model/content/edits/effects";
import { keepingKeys } from "~/model/content/shop/keep-keys";
import { ownSchemaChange, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { Check, Step } from "./commit.server";
import { requireConfirmation } from "./questions.server";

// The promises that every change keeps, whichever feature makes it.

const MAX_SHOWN = 500;

/** How one kind of effect is put to the merchant. */
export interface Wording {
  title: string;
  confirmLabel: string;
  /** The API's parameter that agrees to it, and a sentence on how to use that. */
  agreement?: { parameter: string; advice: string };
}

const PUBLISHING: Wording = { title: "Make this content public?", confirmLabel: "Make public" };
export const OPENING: Wording = { title: "Show these values to customers?", confirmLabel: "Show to customers" };
const DELETING: Wording = { title: "Delete these values?", confirmLabel: "Delete" };

/** Asks in the admin, and refuses where nobody is there to ask. Gives the ids of the effects, which are then approved. */
export function requireApproval(admin: Admin, effects: Effect[], asked: string[] = [], wording?: Wording): string[] {
  const approved = [...(admin.approved ?? []), ...asked];
  const open = unapproved(effects, approved);
  if (open.length === 0) return approved;
  const notes = [...new Set(open.map(({ note }) => note))];
  const publishes = open.some(({ id }) => id.startsWith(publishing("")));
  const isOpening = open.every(({ isForCustomers }) => isForCustomers);
  const { title, confirmLabel, agreement } = wording ?? (isOpening ? OPENING : publishes ? PUBLISHING : DELETING);
  if (!admin.dialog) {
    const sentences = ["Nothing was changed, since this does more than was asked.", ...notes, agreement?.advice ?? []];
    throw new Refusal(409, "needs_review", sentences.flat().join(" "), agreement?.parameter);
  }
  const shown = [
    ...new Map(open.flatMap(({ shows = [] }) => shows).map((line) => [JSON.stringify(line), line])).values(),
  ];
  const more = shown.length - MAX_SHOWN;
  const question = {
    title,
    notes:
      more > 0
        ? [...notes, `Beyond those below, there are ${countOf(more, "more value")}. Export them to check them.`]
        : notes,
    decisions: [],
    ...(shown.length > 0 && { conversions: shown.slice(0, MAX_SHOWN) }),
    confirmLabel,
    isDestructive: true,
  };
  requireConfirmation(open, question, admin.dialog.answer);
  return [...approved, ...open.map(({ id }) => id)];
}

/** Nothing is lost or made public unasked. */
export const checkEffects: Check = (admin, { before, after, asked, alsoDoes = [] }) => {
  requireApproval(admin, [...effectsOf(before, after), ...alsoDoes], asked);
};

/** In a change that takes several calls, shoppers must not see for a moment the private values that it replaces. */
export const publishLast: Step = (_admin, draft) => {
  const { stored, after, result = after, interim } = draft;
  const closed = stored.schema !== result.schema && withoutPublishing(stored.schema, result.schema);
  return closed ? { ...draft, interim: [...interim, ownSchemaChange(stored, closed)] } : draft;
};

/** A row keeps its id through a new definition. */
export const keepRowIds: Step = (_admin, draft) => ({
  ...draft,
  after: withChanges(draft.after, keepingKeys(draft.before, draft.after)),
});

function removesContent(before: ShopState, after: ShopState): boolean {
  const countIn = ({ metafields }: ShopState, key: string): number => {
    const stored = metafields.get(key);
    const content = stored ? contentOf(stored) : [];
    return Array.isArray(content) ? content.length : 1;
  };
  const isShorter = (key: string): boolean =>
    (key.startsWith(`${GLOBALS_NAMESPACE}.`) || before.schema.globals.flatMap(namesOf).includes(key)) &&
    before.metafields.get(key)?.value !== after.metafields.get(key)?.value &&
    countIn(after, key) < countIn(before, key);
  const definitionsIn = ({ schema }: ShopState): number =>
    schema.globals.flatMap(namesOf).length + schema.referenceFields.length;
  return definitionsIn(after) < definitionsIn(before) || [...before.metafields.keys()].some(isShorter);
}

/** The toast offers Undo after a change that removes something. */
export const noteRemoval: Check = ({ dialog }, { before, after }) => {
  if (dialog && removesContent(before, after)) dialog.isDestructive = true;
};
