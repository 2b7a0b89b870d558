// Rules as they are listed, on their own page and beside their content.
import { z } from "zod";
import { splitKey } from "~/model/base/metafield";
import { versionOf } from "~/model/base/version.server";
import { idOf } from "~/model/content/definitions/ids";
import {
  findOwningGlobal,
  matchOf,
  type GlobalDefinition,
  type RowMatch,
  type Rule,
} from "~/model/content/definitions/schema";
import { parseReference } from "~/model/content/public/resolve";
import { referenceDescriber } from "~/model/content/references/describe-reference";
import { Pins } from "~/model/content/references/pins";
import { offersIn, type Offer } from "~/model/content/references/product-offer";
import { targetName } from "~/model/content/references/references";
import { listTargets } from "~/model/content/references/targets";
import { describeCriteria, type Criteria } from "~/model/content/rules/conditions";
import { RowMatcher } from "~/model/content/rules/row-match";
import { rulesOf } from "~/model/content/rules/rules";
import type { ReadOnlyReason, ShopState } from "~/model/content/shop/shop-state";
import { withoutPosition } from "~/model/content/values/tables";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { ensureIndex } from "~/projections/usage/index-status.server";
import { exceptionToken, ruleToken } from "~/projections/usage/tokens";
import { totalOf, UsageIndex } from "~/projections/usage/usage-queries.server";
import { requireRenamedGlobal } from "../content/values.server";
import { areRulesDue } from "./apply-rules.server";
import { countForEach } from "./matching.server";
import { findGaps, matchersOf, type RowGaps } from "./row-gaps.server";

const MAX_EXCEPTIONS_LISTED = 20;

export interface RuleView extends Criteria {
  name: string;
  version: string;
  enabled: boolean;
  sentence: string;
  /** Where it was given one that says more than the sentence. */
  label?: string;
  /** The name of the global that it is listed under. Null where that has been deleted. */
  global: string | null;
  /** The keys of its rows, or null for all. Nothing where it gives more than the dialog could choose. */
  rows?: string[] | null;
  /** Where each product gets its own row. On the section's page, it comes with what doesn't match. */
  rowMatch?: RowMatch;
  gaps?: RowGaps;
  /** The products are still to follow its rows, so the counts will change. */
  isApplying?: boolean;
  /** How many products have something from it. Null while the store is being counted. */
  givenCount: number | null;
  /** How many meet its conditions, where that was counted. */
  matchCount?: number;
  exceptions: { id: string; title: string }[];
  exceptionCount: number;
}

/** Those that a rule gives something of. One with nothing left to give stays with the global that its field is named for. */
function globalsOf({ schema }: ShopState, { entries, field }: Rule): GlobalDefinition[] {
  const names = entries.flatMap((entry) => [parseReference(entry) ?? []].flat().map(targetName));
  return (entries.length > 0 ? names : [splitKey(field).key]).flatMap(
    (name) => findOwningGlobal(schema.globals, name) ?? [],
  );
}

async function viewRules(
  admin: Admin,
  state: ShopState,
  rules: [Rule, GlobalDefinition | undefined][],
): Promise<RuleView[]> {
  if (rules.length === 0) return [];
  const pins = new Pins(state);
  const describe = referenceDescriber(listTargets(state));
  const isCounted = (await ensureIndex(admin, state)).awaited === null;
  const index = await UsageIndex.load(admin.shop);
  const views: RuleView[] = [];
  for (const [rule, global] of rules) {
    const labels = rule.entries.map(
      (reference) =>
        RowMatcher.of(pins, reference)?.description ?? withoutPosition(describe(pins.present(reference)).label),
    );
    const [rowMatch] = rule.entries.length === 1 ? rule.entries.map(matchOf) : [];
    const given = global
      ? labels.map((label) => label.replace(`${global.label} · `, "").replace(/^deleted row$/, "a deleted row"))
      : [];
    const ids = rule.entries.map((reference) => pins.targetOf(reference));
    const whole = global ? `${global.kind} ${global.name}` : "";
    const keys = ids.flatMap((id) => (id.startsWith(`${whole}/`) ? id.slice(whole.length + 1) : []));
    const tokens = given.length > 0 ? [exceptionToken(idOf(rule))] : [];
    views.push({
      name: rule.name,
      version: versionOf(rule),
      enabled: rule.enabled,
      match: rule.match,
      conditions: rule.conditions,
      sentence:
        rowMatch && given.length > 0
          ? `On ${describeCriteria(rule)}, show ${given.join("")}.`
          : given.length > 0
            ? `Show ${new Intl.ListFormat("en").format(given)} on ${describeCriteria(rule)}.`
            : `It gives nothing now: its content, or the field that it matched by, was deleted. It was for ${describeCriteria(rule)}.`,
      label: / for (every product|products whose)/.test(rule.label) ? undefined : rule.label,
      global: global?.name ?? null,
      rows: global && (ids.join() === whole ? null : keys.length === ids.length ? keys : undefined),
      rowMatch,
      givenCount: isCounted ? totalOf(await index.tally([ruleToken(rule.name)])) : null,
      exceptions: await summarizeOwners(admin, await index.ownerIds(tokens, MAX_EXCEPTIONS_LISTED)),
      exceptionCount: totalOf(await index.tally(tokens)),
    });
  }
  return views;
}

export const readRulesShape = z.object({ name: z.string() });

/** The rules that give something of one global. */
export async function readRules(admin: Admin, { name }: z.infer<typeof readRulesShape>): Promise<RuleView[]> {
  const state = await loadShopState(admin);
  const global = requireRenamedGlobal(state, name);
  const rules = rulesOf(state.schema).filter((rule) => globalsOf(state, rule).includes(global));
  const matchers = rules.map((rule) => matchersOf(state, rule)[0]);
  const isApplying = matchers.some(Boolean) && (await areRulesDue(admin.shop));
  const views = await viewRules(
    admin,
    state,
    rules.map((rule) => [rule, global]),
  );
  return Promise.all(
    views.map(async (view, index) => {
      const matcher = matchers[index];
      return matcher ? { ...view, gaps: await findGaps(admin, matcher), isApplying } : view;
    }),
  );
}

export interface RulesPage {
  readOnly: ReadOnlyReason | null;
  rules: RuleView[];
  offers: Offer[];
}

export async function loadRulesPage(admin: Admin): Promise<RulesPage> {
  const state = await loadShopState(admin);
  const [views, counts] = await Promise.all([
    viewRules(
      admin,
      state,
      rulesOf(state.schema).map((rule) => [rule, globalsOf(state, rule)[0]]),
    ),
    countForEach(admin, state),
  ]);
  return {
    readOnly: state.readOnly,
    rules: views.map((view) => ({ ...view, matchCount: counts.get(view.name) })),
    offers: offersIn(state),
  };
}
