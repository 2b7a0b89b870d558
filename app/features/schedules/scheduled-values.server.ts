// A schedule's changes to owners' own values, as they are made and shown.
import { layerKeysIn } from "~/features/resource-fields/owner-content.server";
import { InvalidInput } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { describeLeft, globalOfEdit } from "~/model/content/edits/describe-edit";
import { isTableEdit } from "~/model/content/edits/edit";
import { sidesOf } from "~/model/content/layers/course.server";
import { everydayOf, lay } from "~/model/content/layers/layers.server";
import { metafieldKeysOf, ownerState } from "~/model/content/resource-fields/owner-state";
import { keysTranslatedByShopify } from "~/model/content/resource-fields/shopify-translations";
import { findSchedule, type Schedule } from "~/model/content/schedules/schedules";
import type { ShopState } from "~/model/content/shop/shop-state";
import { otherLocales } from "~/model/content/translations/localize";
import type { ContentEdit } from "~/model/content/values/content-edit";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { withTranslations } from "~/platform/shopify/metafields/read-translations.server";
import { Resources, type Resource } from "~/platform/shopify/resources/resources.server";
import { scopeOfId, type Scope } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { translationNotes } from "./save-schedule.server";

export const MAX_SCHEDULED_OWNERS = 250;

/** The schedule's `owners`, with `edits` in place of those that it had for the same fields and language. */
export function withOwnerEdits(
  { owners = {} }: Pick<Schedule, "owners">,
  id: string,
  edits: ContentEdit[],
  isReplaced: (edit: ContentEdit) => boolean,
): Schedule["owners"] {
  const all = { ...owners, [id]: [...(own(owners, id) ?? []).filter((edit) => !isReplaced(edit)), ...edits] };
  const filled = Object.entries(all).filter(([, { length }]) => length > 0);
  if (filled.length > MAX_SCHEDULED_OWNERS)
    throw new InvalidInput({
      "": `A schedule can change the fields of ${MAX_SCHEDULED_OWNERS} products or other resources. Use another for more.`,
    });
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

/** A schedule is stored on the shop, where no customer's data may be. */
export function requireSchedulable(scope: Scope, path = ""): Scope {
  if (scope.isCustomerData)
    throw new InvalidInput({ [path]: `The fields of ${scope.plural.toLowerCase()} can't be scheduled.` });
  return scope;
}

/** An owner's everyday content, without what the schedule `name` has made everyday content. */
export function contentWithout(content: ShopState, name: string): ShopState {
  const everyday = everydayOf(content);
  const copy = findSchedule(everyday, name);
  return copy ? sidesOf(everyday, copy).without : everyday;
}

export interface ScheduledOwner {
  id: string;
  /** Nothing once it has been deleted. */
  owner: Resource | undefined;
  scope: Scope;
  edits: ContentEdit[];
  without: ShopState;
  within: ShopState;
  /** What it can't change as things are, and what it has let go of. */
  notes: string[];
  /** The languages that it doesn't translate its texts into. */
  languageNotes: string[];
}

export async function loadScheduledOwners(
  admin: Admin,
  state: ShopState,
  schedule: Schedule,
): Promise<ScheduledOwner[]> {
  const { name, owners: all = {} } = schedule;
  const byScope = [...Map.groupBy(Object.entries(all), ([id]) => scopeOfId(id))].map(async ([scope, entries]) => {
    const context = await loadScopeFields(admin, scope, { state });
    const fields = context.fields.filter((field) =>
      entries.some(([, edits]) => edits.some((edit) => isTableEdit(edit) && globalOfEdit({ globals: [field] }, edit))),
    );
    const keys = [...metafieldKeysOf(fields, otherLocales(context.shop)), ...layerKeysIn(state)];
    const read = await new Resources(admin, scope, keys).findMany(entries.map(([id]) => id));
    const translated = await withTranslations(admin, read, keysTranslatedByShopify(fields), context.shopifyLocales);
    const found = new Map(translated.map((owner) => [owner.id, owner]));
    return withRendering(admin.shop, () =>
      entries.map(([id, edits]): ScheduledOwner => {
        const owner = found.get(id);
        const content = ownerState(state, fields, owner?.metafields ?? new Map());
        const without = contentWithout(content, name);
        const { after: within, left } = lay(without, { ...schedule, edits, endsAt: null }, { converts: context.shop });
        const problems = describeLeft(left, without).map((sentence) => `${sentence}, so that change is left out.`);
        const notes = [...problems, ...(findSchedule(content, name)?.notes ?? [])];
        const titled = (all: string[]): string[] => (owner ? all.map((note) => `${owner.title}: ${note}`) : []);
        return {
          id,
          owner,
          scope,
          edits,
          without,
          within,
          notes: titled(notes),
          languageNotes: titled(translationNotes(without, { ...schedule, status: "scheduled", edits })),
        };
      }),
    );
  });
  return (await Promise.all(byScope)).flat();
}
