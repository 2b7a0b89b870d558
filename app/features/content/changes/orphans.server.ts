import type { Decision } from "~/model/base/interruptions";
import { parseJson } from "~/model/base/json";
import { referenceId, targetName } from "~/model/content/references/references";
import { parseReference, type Reference } from "~/model/content/public/resolve";
import type { ShopState } from "~/model/content/shop/shop-state";
import { listTargets, type Choice } from "~/model/content/references/targets";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { describeUsers, type UsageIndex } from "~/projections/usage/usage-queries.server";

export const REMOVE = { value: "remove", label: "Remove it from them" };
export const LEAVE = { value: "leave", label: "Leave them: they show nothing, and work again if you restore it" };

/** References whose target is going, and where they could go instead. */
export interface Orphans {
  id: string;
  label: string;
  tokens: string[];
  choices: Choice[];
  /** Whether they could work again. */
  mayStay?: boolean;
}

export async function decisionsFor(admin: Admin, index: UsageIndex, groups: Orphans[]): Promise<Decision[]> {
  const decisions: Decision[] = [];
  for (const { id, label, tokens, choices, mayStay } of groups.filter((group) => index.isUsed(group.tokens))) {
    const moves = choices.map((choice) => ({
      value: referenceId(choice.entry),
      label: `Move them to ${choice.label}`,
    }));
    decisions.push({
      id,
      label,
      detail: `Used by ${await describeUsers(admin, index, tokens)}`,
      options: [REMOVE, ...(mayStay ? [LEAVE] : []), ...moves],
    });
  }
  return decisions;
}

/** Null removes. So does a decision that wasn't put, for a reference that turns up only in the job's own scan. */
export function destinationOf(choice: string | undefined): Reference | null {
  return parseReference(parseJson(choice ?? "")) ?? null;
}

/** What every reference field that may point at `name` may also point at. */
export function choicesInsteadOf(state: ShopState, name: string): Choice[] {
  const limits = state.schema.referenceFields.map(({ targets }) => targets).filter((targets) => targets.includes(name));
  const { groups, privateNames, privateSections } = listTargets(state);
  const marked = (choice: Choice): Choice =>
    ("field" in choice.entry ? privateNames : privateSections).includes(targetName(choice.entry))
      ? { ...choice, label: `${choice.label} (private)` }
      : choice;
  return groups
    .filter((group) => limits.every((targets) => targets.includes(group.name)))
    .flatMap(({ choices }) => choices.map(marked));
}
