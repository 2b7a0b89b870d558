// What is checked, and what the merchant is shown, before a resource field changes.
import { InvalidInput } from "~/model/base/errors";
import { fullKey } from "~/model/base/metafield";
import { ACCOUNT_ACCESS, countOwners } from "~/model/base/resource";
import { globalOfEdit } from "~/model/content/edits/describe-edit";
import { isTableEdit, type FieldEdit } from "~/model/content/edits/edit";
import { publishing, type Effect } from "~/model/content/edits/effects";
import { fixedReason, MAX_DEFINITIONS } from "~/model/content/resource-fields/check-field";
import { movesValues, namesInFieldEdit, publishedParts, renamesIn } from "~/model/content/resource-fields/field-edits";
import { opens } from "~/model/content/resource-fields/open-fields";
import { needsTranslationAccess } from "~/model/content/resource-fields/shopify-translations";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { isLayer, isOpen, schedulesOf, type Schedule } from "~/model/content/schedules/schedules";
import type { ShopState } from "~/model/content/shop/shop-state";
import { otherLocales } from "~/model/content/translations/localize";
import { findById, idOf } from "~/model/content/definitions/ids";
import { fieldsOf } from "~/model/content/definitions/schema";
import { rulesOf } from "~/model/content/rules/rules";
import type { ContentEdit } from "~/model/content/values/content-edit";
import { grantedScopes } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { collectionsUsing } from "~/platform/shopify/owners/smart-collections.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { changedDefinitions } from "~/store/field-definitions.server";
import { loadHolds, requireNotHeld } from "./holds.server";
import { titledLines, type Survey } from "./survey.server";

function schedulesChanging(state: ShopState, { from }: FieldEdit): Schedule[] {
  const isOfField = (edit: ContentEdit): boolean =>
    from !== null && isTableEdit(edit) && globalOfEdit({ globals: [from] }, edit) !== undefined;
  return schedulesOf(state).filter(
    (schedule) =>
      isOpen(schedule) &&
      Object.values(schedule.owners ?? {})
        .flat()
        .some(isOfField),
  );
}

/** What an edit means for schedules, and for translations that the app can't see. */
export function warningsOn({ scope, state, shop, shopifyLocales }: ScopeFields, edit: FieldEdit): string[] {
  const { from, to } = edit;
  const fate = !to
    ? "That change will then be left out."
    : renamesIn(edit).length > 0
      ? "It follows the new name."
      : "Its values will be converted when it starts.";
  const isBlind = from && otherLocales(shop).length > shopifyLocales.length && needsTranslationAccess([from]);
  return [
    ...schedulesChanging(state, edit).map(
      ({ label }) => `The schedule “${label}” changes ${from?.label ?? ""}. ${fate}`,
    ),
    ...(isBlind
      ? [
          `The app has no access to your store's translations. Any that Shopify holds for ${from.label} won't follow, and Undo can't bring them back. To allow access, open any ${scope.label.toLowerCase()}'s fields in another language.`,
        ]
      : []),
  ];
}

/** Refuses an edit that Shopify would stop half way. */
export async function requireFeasible(admin: Admin, context: ScopeFields, edit: FieldEdit): Promise<void> {
  const { from, to } = edit;
  requireNotHeld(await loadHolds(admin, edit.scope), namesInFieldEdit(edit));
  if (opens(edit) && !(await grantedScopes(admin)).includes(ACCOUNT_ACCESS.write))
    throw new InvalidInput({
      customerAccount:
        "The app has no access to customer accounts. To allow it, add or open any customer field in the admin, choose “Shown to the customer”, and save.",
    });
  const [live] =
    movesValues(edit) && renamesIn(edit).length === 0 ? schedulesChanging(context.state, edit).filter(isLayer) : [];
  if (live)
    throw new InvalidInput({
      "": `The schedule “${live.label}” is live and changes ${from?.label ?? ""}. End it first, so that the everyday values come back.`,
    });
  const going =
    edit.scope === "product" && from ? fieldsOf(from).filter((part) => !to || !findById(fieldsOf(to), idOf(part))) : [];
  const rule = rulesOf(context.state.schema).find(({ conditions }) =>
    conditions.some(({ key }) => going.some(({ name }) => name === key)),
  );
  if (rule)
    throw new InvalidInput({
      "": `The rule “${rule.label}” tests ${from?.label ?? ""}. Change or delete that rule first, under Products → Rules.`,
    });
  const { removed, added } = changedDefinitions(edit);
  const fixed = from && removed.length > 0 && fixedReason(from);
  if (fixed) throw new InvalidInput({ "": `${fixed}${to ? "" : " Delete it in Shopify's admin."}` });
  // A definition of another name is made before the old one goes.
  const needed = added.filter((next) => !removed.map(fullKey).includes(fullKey(next))).length;
  const room = Math.max(MAX_DEFINITIONS - context.definitionCount, 0);
  if (needed > room)
    throw new InvalidInput({
      "": `Shopify allows ${MAX_DEFINITIONS} metafield definitions for ${context.scope.plural.toLowerCase()}. This needs ${needed} more, and there is room for ${room}. Delete a field first.`,
    });
  const usable = removed.filter(({ capabilities }) => capabilities?.includes("smartCollectionCondition"));
  const [title] = usable.length > 0 ? await collectionsUsing(admin, requireScope(edit.scope), usable) : [];
  if (title !== undefined)
    throw new InvalidInput({
      "": `The collection “${title}” chooses its products by ${from?.label ?? ""}, so Shopify won't let that be renamed, retyped or deleted. Remove that condition from the collection first.`,
    });
}

/** What `requireFeasible` would refuse an edit with. */
export function obstacleTo(admin: Admin, context: ScopeFields, edit: FieldEdit): Promise<string | undefined> {
  return requireFeasible(admin, context, edit).then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof InvalidInput) return error.message;
      throw error;
    },
  );
}

/** Shopify gives a customer what is stored, also where the app can't read it and so lists nothing. */
export function revealsValues(edit: FieldEdit, { filled, published }: Survey): boolean {
  return (opens(edit) ? filled : published.length) > 0;
}

/** The effect that an edit has on privacy, with the values that anyone will be able to read. */
export async function publishingOf(
  admin: Admin,
  { scope }: ScopeFields,
  edit: FieldEdit,
  survey: Survey,
): Promise<Effect[]> {
  const { from, to } = edit;
  if (!to || !revealsValues(edit, survey)) return [];
  const owners = countOwners(survey.filled, scope);
  const note = opens(edit)
    ? `${to.label} already has a value on ${owners}. Each customer will see their own, whoever wrote it.`
    : from
      ? `Anyone will be able to read ${new Intl.ListFormat("en").format(publishedParts(edit).map(({ label }) => label))}, for which there are values on ${owners}.`
      : `Shopify already holds values under the name ${to.name}, on ${owners}. ${to.label} will show them to anyone.`;
  return [
    { id: publishing(to.name), note, shows: await titledLines(admin, survey.published), isForCustomers: opens(edit) },
  ];
}

/** The same, where the owners aren't read for it. */
export function publishingUnseen(edit: FieldEdit): Effect[] {
  const { from, to } = edit;
  if (!to || publishedParts(edit).length === 0) return [];
  const values = from ? "its values" : `any values that Shopify already holds under ${to.name}`;
  const note = opens(edit)
    ? `${to.label} will be shown in customer accounts. Each customer will see their own value, whoever wrote it.`
    : `${to.label} will be public. Anyone will be able to read ${values}.`;
  return [{ id: publishing(to.name), note, isForCustomers: opens(edit) }];
}

/** What happens to the values, and to a theme that reads them. */
export function notesOn({ scope, state }: ScopeFields, edit: FieldEdit, { filled, losing }: Survey): string[] {
  const { from, to } = edit;
  const owners = countOwners(filled, scope);
  const [rename] = renamesIn(edit);
  const none = scope.name === "shop" ? "It has no value." : `No ${scope.label.toLowerCase()} has a value for it.`;
  if (rename) {
    const twin = { product: "variant", variant: "product" }[scope.name];
    const isInherited = twin && recordedFields(state, twin).some(({ name }) => name === from?.name);
    return [
      filled > 0
        ? `The values on ${owners} move from ${rename[0]} to ${rename[1]}. This app's theme blocks keep working.`
        : none,
      `Liquid, JavaScript and theme settings that are connected to “${rename[0]}” will show nothing until you change them to “${rename[1]}”.`,
      ...(isInherited
        ? [`Variants show their product's value only while both fields have one name. Rename the ${twin} field too.`]
        : []),
    ];
  }
  if (!from || !movesValues(edit)) return [];
  if (filled === 0) return [none];
  if (!to) return [`It has values on ${owners}.`];
  const loss = losing > 0 ? `${losing.toLocaleString("en")} of them with a loss` : "with no loss";
  return [
    `The values on ${owners} will be converted, ${scope.name === "shop" && losing > 0 ? "with a loss" : loss}. Liquid in your theme may need changing to match.`,
  ];
}
