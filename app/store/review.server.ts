import { InvalidInput, Refusal } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { contentOf, type MetafieldChange } from "~/model/base/metafield";
import { scheduleNotes } from "~/model/content/follow-schedules";
import { shiftedTokens } from "~/model/content/references/pins";
import { aliasesOf } from "~/model/content/values/rename";
import {
  fieldsOf,
  GLOBALS_NAMESPACE,
  hasRowTable,
  namesOf,
  privateFields,
  type FieldDefinition,
  type GlobalDefinition,
  type Schema,
} from "~/model/content/definitions/schema";
import { withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { hasStoredValue } from "~/model/content/shop/check-against-stored";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { Proposal } from "./commit.server";
import { requireConfirmation } from "./questions.server";

/** Something that a change does, which the merchant must have asked for or been shown. */
export interface Effect {
  /** Such as `publishes:faq_answer`. An approval names it. */
  id: string;
  note: string;
}

/** An approval of every loss, for a change whose own question has listed them. */
export const LOSSES = "loses:*";

export const publishing = (name: string): string => `publishes:${name}`;

/** The where-used index lies above the store, so it is handed in. */
type IsUsed = (shop: string, tokens: string[]) => Promise<boolean>;

let isUsed: IsUsed = () => Promise.resolve(false);

export function setUsageCheck(check: IsUsed): void {
  isUsed = check;
}

export function publicFields({ globals }: Pick<Schema, "globals">): FieldDefinition[] {
  return globals.flatMap((global) => (global.private ? [] : fieldsOf(global).filter((field) => !field.private)));
}

/** Values that were private when they were last stored, and would come back into a field that is public now. */
export function exposures(then: GlobalDefinition, now: GlobalDefinition, changes?: MetafieldChange[]): Effect[] {
  const secret = privateFields(then);
  return publicFields({ globals: [now] })
    .filter(({ name }) => secret.some((field) => field.name === name))
    .filter(
      ({ name }) =>
        changes?.some(
          ({ namespace, key, value }) => namespace === GLOBALS_NAMESPACE && key === name && value !== null,
        ) ?? true,
    )
    .map(({ name, label }) => ({
      id: publishing(name),
      note: `${label} was private then or since, and is public now. Anyone will be able to read its old values.`,
    }));
}

/** What a change loses, and what it lets shoppers see that they couldn't. */
export function effectsOf(before: ShopState, after: ShopState): Effect[] {
  if (before.schema === after.schema) return [];
  const aliases = aliasesOf(after.schema);
  const nameAfter = (name: string): string => own(aliases, name) ?? name;
  const earlier = before.schema.globals.flatMap(fieldsOf);
  const known = new Set(earlier.map(({ name }) => nameAfter(name)));
  const served = new Set(publicFields(before.schema).map(({ name }) => nameAfter(name)));
  const published = publicFields(after.schema)
    .filter(({ name }) => !served.has(name))
    .flatMap(({ name, label, default: fallback }) => {
      if (known.has(name))
        return hasStoredValue(after, name) || fallback !== null
          ? { id: publishing(name), note: `${label} is private. This change makes it public, so anyone can read it.` }
          : [];
      const wasRowTable = before.schema.globals.some((global) => global.name === name && hasRowTable(global));
      return !wasRowTable && hasStoredValue(before, name) && hasStoredValue(after, name)
        ? {
            id: publishing(name),
            note: `Shopify already holds values under the name ${name}, which shoppers can't read through this app now. ${label} will show them to anyone.`,
          }
        : [];
    });
  const lost = earlier
    .filter(({ name }) => hasStoredValue(before, name) && !hasStoredValue(after, nameAfter(name)))
    .map(({ name, label }) => ({ id: `loses:${name}`, note: `The values of ${label} will be deleted.` }));
  return [...published, ...lost];
}

export function unapproved(effects: Effect[], approved: string[]): Effect[] {
  return effects.filter(({ id }) => !approved.includes(id) && !approved.includes(id.replace(/:.*/, ":*")));
}

/** Asks in the admin, and refuses where nobody is there to ask. Gives the ids of the effects, which are then approved. */
export function requireApproval(admin: Admin, effects: Effect[], asked: string[] = []): string[] {
  const approved = [...(admin.approved ?? []), ...asked];
  const open = unapproved(effects, approved);
  if (open.length === 0) return approved;
  const notes = open.map(({ note }) => note);
  if (!admin.dialog)
    throw new Refusal(
      409,
      "needs_review",
      `Nothing was changed, since this does more than was asked. ${notes.join(" ")}`,
    );
  const publishes = open.some(({ id }) => id.startsWith(publishing("")));
  const title = publishes ? "Make this content public?" : "Delete these values?";
  const question = {
    title,
    notes,
    decisions: [],
    confirmLabel: publishes ? "Make public" : "Delete",
    isDestructive: true,
  };
  requireConfirmation(open, question, admin.dialog.answer);
  return [...approved, ...open.map(({ id }) => id)];
}

/** A change that goes on to ask a question of its own, or to a job, calls this first. */
export function reviewSchedules({ dialog }: Admin, before: ShopState, after: ShopState): void {
  const notes = dialog ? scheduleNotes(before, after) : {};
  if (Object.keys(notes).length === 0) return;
  const question = {
    title: "This affects a schedule",
    notes: Object.values(notes),
    decisions: [],
    confirmLabel: "Continue",
  };
  requireConfirmation(Object.keys(notes), question, dialog?.answer);
}

function removesContent(before: ShopState, after: ShopState): boolean {
  const countIn = ({ metafields }: ShopState, key: string): number => {
    const stored = metafields.get(key);
    const content = stored ? contentOf(stored) : [];
    return Array.isArray(content) ? content.length : 1;
  };
  const isShorter = (key: string): boolean =>
    key.startsWith(`${GLOBALS_NAMESPACE}.`) &&
    before.metafields.get(key) !== after.metafields.get(key) &&
    countIn(after, key) < countIn(before, key);
  const definitionsIn = ({ schema }: ShopState): number =>
    schema.globals.flatMap(namesOf).length + schema.referenceFields.length;
  return definitionsIn(after) < definitionsIn(before) || [...before.metafields.keys()].some(isShorter);
}

/** Every change of the shop's content passes through here before it is written. */
export async function review(
  admin: Admin,
  before: ShopState,
  { changes, asked, alsoDoes = [], isScheduling }: Proposal,
): Promise<void> {
  if (changes.length === 0) return;
  const after = withChanges(before, changes);
  const effects = [...effectsOf(before, after), ...alsoDoes];
  requireApproval(admin, effects, asked);
  if (!isScheduling) reviewSchedules(admin, before, after);
  const shifted = shiftedTokens(before, after);
  if (admin.dialog && !isScheduling && removesContent(before, after)) admin.dialog.isDestructive = true;
  if (shifted.length > 0 && (await isUsed(admin.shop, shifted)))
    throw new InvalidInput({
      "": "Something has just been pointed at one of these rows by its position, and would show another row. Nothing was changed. Try again.",
    });
}
