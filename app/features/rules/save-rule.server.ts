import { dequal } from "dequal";
import { Conflict, errorsAmong, NotFound, requireNoErrors, type FieldErrors } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { checkSpelling } from "~/model/base/names";
import { versioned, versionOf } from "~/model/base/version.server";
import { withIdOf } from "~/model/content/definitions/ids";
import { hasMatch, type Rule } from "~/model/content/definitions/schema";
import { Pins } from "~/model/content/references/pins";
import { listTargets } from "~/model/content/references/targets";
import { RowMatcher } from "~/model/content/rules/row-match";
import { rulesOf, unmarked, withRule } from "~/model/content/rules/rules";
import { schemaChanges, type ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit } from "~/store/commit.server";
import { findReferenceField } from "../references/reference-fields.server";
import { checkEdit } from "../references/save-references.server";
import { startApplying } from "./apply-rules.server";

const BAD_MATCH =
  "An entry with a match names a repeatable section and no row. The match has `field`, one of that section's fields, and `by`: vendor, productType or tag.";

export function findRule({ schema }: ShopState, name: string): Rule | undefined {
  return rulesOf(schema).find((rule) => rule.name === name);
}

export function requireRule(state: ShopState, name: string): Rule {
  const rule = findRule(state, name);
  if (!rule) throw new NotFound(`There is no rule called “${name}”. It may have been deleted.`);
  return rule;
}

export function checkRule(state: ShopState, rule: Rule): FieldErrors {
  const field = findReferenceField(state.schema, "product", rule.field);
  const pins = new Pins(state);
  const stored = (findRule(state, rule.name)?.entries ?? []).map((reference) => pins.present(reference));
  const references = rule.entries.map((reference) => pins.present(reference));
  const badMatch = rule.entries.some((entry) => hasMatch(entry) && !RowMatcher.of(pins, entry)) && BAD_MATCH;
  return errorsAmong({
    name: checkSpelling(rule.name),
    label: (rule.label.trim() === "" || rule.label.length > 255) && "Give it a label of at most 255 characters.",
    field: !field && `Products have no reference field ${rule.field}.`,
    entries:
      references.length === 0 && !dequal(references, findRule(state, rule.name)?.entries)
        ? "Give it at least one entry."
        : badMatch ||
          (field &&
            checkEdit({ field, references, stored }, listTargets(state), {
              hasContentChanged: false,
              isExcluded: false,
            })),
  });
}

/**
 * Saves a rule or, without one, deletes it. `version` is that of the rule as it was read, or null for a new one.
 * Gives the job that applies the change, if there was one.
 */
export async function saveRule(
  admin: Admin,
  name: string,
  given: Rule | undefined,
  version: string | null,
): Promise<JobView | undefined> {
  const outcome = { isChanged: false };
  await commit(admin, (state) => {
    const pins = new Pins(state);
    const current = findRule(state, name);
    const rule =
      given &&
      withIdOf(current, { ...given, entries: given.entries.map((reference) => pins.pin(unmarked(reference))) });
    if (dequal(rule, current && { ...current, entries: current.entries.map((reference) => pins.pin(reference)) }))
      return { changes: [] };
    if ((current ? versionOf(current) : null) !== version) throw new Conflict(versioned(current ?? null));
    if (rule) requireNoErrors(checkRule(state, rule));
    outcome.isChanged = true;
    const keys = pins.keyChangesFor([JSON.stringify({ references: rule?.entries ?? [] })]);
    return { changes: [...schemaChanges(state, withRule(state.schema, name, rule)), ...keys] };
  });
  return outcome.isChanged ? startApplying(admin.shop) : undefined;
}
