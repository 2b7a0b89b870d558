import { errorsAmong, type FieldErrors } from "~/model/base/errors";
import { mapValues } from "~/model/base/json";
import { splitKey, syntaxOfType } from "~/model/base/metafield";
import { checkNamespace } from "~/model/base/names";
import type { ScopeSummary } from "~/model/base/resource";
import { findById, idOf, newId } from "../definitions/ids";
import {
  blankField,
  fieldsOf,
  isAdoptedField,
  isSticky,
  namesakeOf,
  namesOf,
  partsOf,
  type FieldDefinition,
  type GlobalDefinition,
  type ResourceField,
} from "../definitions/schema";
import { referenceKeysIn } from "../references/references";
import { checkAppliesTo } from "../rules/conditions";
import { reshapedNames } from "../shop/check-against-stored";
import type { ShopState } from "../shop/shop-state";
import { checkGlobal, fieldPrefix, type Checked } from "../shop/validate-definition";
import { metafieldTypeFor } from "../values/cells";
import { mapParts } from "../values/rename";
import { tablesOf } from "../values/tables";
import { isSameShape } from "./fallback";
import { withNamespace, withoutNamespace, type FieldInput } from "./field-input";
import { checkAccess } from "./open-fields";
import { definitionsOf, shopifyTypeFor } from "./shopify-definitions";

export const MAX_DEFINITIONS = 256;
const MAX_DESCRIPTION_LENGTH = 255;

export interface FieldContext {
  state: ShopState;
  scope: ScopeSummary;
  /** All of the scope's. */
  fields: ResourceField[];
  /** How many definitions Shopify has for the scope. */
  definitionCount: number;
}

/** Why only the app's own settings of a field can change here, if that is so. */
export function fixedReason(field: ResourceField): string | undefined {
  if (field.name.startsWith("app--")) return "Another app owns this definition, so only that app can change it.";
  if (field.kind === "field" && field.shopify?.isStandard)
    return "This is one of Shopify's standard fields, so its name, type and validations are fixed.";
  return field.lock;
}

/** The keys, without their namespace, that something other than `field` has. */
export function takenNames({ state, scope, fields }: FieldContext, namespace: string, field?: ResourceField): string[] {
  return [...fields.filter((other) => other !== field).flatMap(namesOf), ...referenceKeysIn(state.schema, scope.name)]
    .map(splitKey)
    .flatMap((name) => (name.namespace === namespace ? name.key : []));
}

/** Input never says how Shopify stores a field. It keeps what it had for as long as its values keep their form. */
function withShopifySettings(
  next: GlobalDefinition,
  previous: ResourceField | undefined,
  isDefined: boolean,
): GlobalDefinition {
  const bare = (definition: GlobalDefinition): GlobalDefinition =>
    mapParts(definition, (part) => ({ ...part, shopify: undefined }));
  const reshaped = previous ? reshapedNames(bare(previous), bare(next)) : [];
  const settle = ({ shopify, storedAs, ...part }: FieldDefinition): FieldDefinition => {
    const table = tablesOf(next).find(({ fields }) => fields.some(({ name }) => name === part.name));
    const old = findById(previous && fieldsOf(previous), idOf(part));
    if (!table) return part;
    if (!isDefined) {
      // A new field has it from a set-up file.
      const form = previous ? old?.storedAs : storedAs;
      if (!form) return part;
      const type = metafieldTypeFor(part, table.repeatable, syntaxOfType(form.type));
      return { ...part, storedAs: reshaped.includes(part.name) ? { type } : form };
    }
    const type = shopifyTypeFor(part, table);
    const isKept =
      old?.shopify?.type === type || (!reshaped.includes(part.name) && old?.rules.anyFile === part.rules.anyFile);
    if (old?.shopify && isKept) return { ...part, shopify: old.shopify };
    const { isReadable, categories } = old?.shopify ?? {};
    // Shopify's own page shows pinned definitions, and JSON is of no use there.
    const isPinned = type !== "json" && !categories;
    return {
      ...part,
      shopify: {
        type,
        ...(isPinned && { isPinned }),
        ...(isReadable && { isReadable }),
        ...(categories && { categories }),
      },
    };
  };
  return next.kind === "field" ? settle(next) : { ...next, fields: next.fields.map(settle) };
}

function checkAgainstShopify(next: ResourceField, previous: ResourceField | undefined): FieldErrors {
  const [before, after] = [previous ? definitionsOf(previous) : [], definitionsOf(next)];
  const tooLong = partsOf(next).flatMap((part, index) =>
    after.length > 0 && part.helpText.length > MAX_DESCRIPTION_LENGTH
      ? [
          [
            `${index > 0 ? fieldPrefix(next, index - 1) : ""}helpText`,
            `Use at most ${MAX_DESCRIPTION_LENGTH} characters.`,
          ] as const,
        ]
      : [],
  );
  const fixed = previous && fixedReason(previous);
  const essenceOf = (field: ResourceField): string =>
    JSON.stringify(
      fieldsOf(field).map(({ label, helpText, type, repeatable, rules }) => [
        label,
        helpText,
        type,
        repeatable,
        Object.entries(rules).sort(),
      ]),
    );
  const isForeign =
    next.name.startsWith("app--") && after.some(({ isReadable }, index) => isReadable !== before[index]?.isReadable);
  return {
    ...Object.fromEntries(tooLong),
    ...errorsAmong({
      "": fixed && essenceOf(previous) !== essenceOf(next) && fixed,
      private: isForeign && "The app that owns this field keeps it off storefronts, so it can't be public.",
    }),
  };
}

/** The field that an input stands for, with its faults. */
export function checkResourceField(
  {
    scope: _scope,
    namespace,
    appliesTo,
    fallback: fallbackName,
    lock,
    ...input
  }: FieldInput & Pick<ResourceField, "lock">,
  previous: ResourceField | undefined,
  context: FieldContext,
): Checked<ResourceField> {
  const { state, scope } = context;
  const { syntax } = state.schema;
  const isAdopted = isAdoptedField(input);
  const isDefined = previous
    ? definitionsOf(previous).length > 0
    : syntax === "native" && namespace !== "accentuate" && !isAdopted;
  const old = previous && withoutNamespace(previous);
  const taken = takenNames(context, namespace, previous).map((name) => ({ ...blankField(), name }));
  // Nothing points at an owner's rows, so only Accentuate's way of storing them keeps a section from having a row table.
  const sticky = old?.kind === "section" ? old.sticky : isDefined || (isAdopted && isSticky(input));
  const given = input.kind === "section" ? { ...input, sticky: sticky && !namesakeOf(input) } : input;
  const schema = { syntax: isDefined ? ("native" as const) : syntax, globals: taken, referenceFields: [] };
  const { definition, errors } = checkGlobal({ ...given, scope: scope.name }, old, schema, state.storeUrl);
  const named = mapParts(withNamespace(definition, namespace), ({ formerNames, translatedLabels = {}, ...part }) => {
    const labels = Object.entries(mapValues(translatedLabels, (label) => label.trim())).filter(([, label]) => label);
    const earlier = previous && findById(partsOf(previous), part.id ?? "");
    return {
      ...part,
      id: part.id ?? newId(),
      ...(labels.length > 0 && { translatedLabels: Object.fromEntries(labels) }),
      ...(earlier?.formerNames && { formerNames: earlier.formerNames }),
    } as never;
  });

  const global = state.schema.globals.find(({ name }) => name === fallbackName);
  // One that has been deleted is kept, since its Undo may bring it back.
  const dormant = !findById(state.schema.globals, previous?.fallback ?? "") && previous?.fallback;
  const fallback = global ? idOf(global) : dormant;
  const next: ResourceField = {
    ...withShopifySettings(named, previous, isDefined),
    scope: scope.name,
    appliesTo,
    ...(fallback && { fallback }),
    ...(scope.isPrivate && { private: true }),
    ...(previous?.lock && { lock: previous.lock }),
  };
  const faults = errorsAmong({
    namespace: !previous && checkNamespace(namespace),
    customerAccount: checkAccess(next, previous, context.fields),
    appliesTo: checkAppliesTo(appliesTo, scope.hasProduct),
    fallback:
      fallbackName && !global
        ? `There is no shared content called “${fallbackName}”.`
        : global &&
          !isSameShape(next, global) &&
          `${global.label} must have the same ${next.kind === "field" ? "type" : "types of field, in the same order"}. Choose another fallback, or none.`,
    "": previous && previous.kind !== next.kind && "A field can't become a section, nor the reverse.",
  });
  return { definition: next, errors: { ...checkAgainstShopify(next, previous), ...faults, ...errors } };
}
