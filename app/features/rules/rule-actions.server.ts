// Rules as a section's page shows and changes them.
import { dequal } from "dequal";
import { z } from "zod";
import { reviewSchedules } from "~/features/content/review-schedules.server";
import { answerShape } from "~/model/base/answer-shape";
import { shorten } from "~/model/base/differences";
import type { JobView } from "~/model/base/job";
import { suggestName } from "~/model/base/names";
import { versionOf } from "~/model/base/version.server";
import { idOf } from "~/model/content/definitions/ids";
import { namesOf, type Rule } from "~/model/content/definitions/schema";
import { parseReference } from "~/model/content/public/resolve";
import { referenceDescriber } from "~/model/content/references/describe-reference";
import { Pins } from "~/model/content/references/pins";
import {
  barredRuleOf,
  exceptionsIn,
  readReferences,
  referenceFieldsIn,
  referenceKey,
  referencesChange,
  referencesValue,
  targetName,
} from "~/model/content/references/references";
import { listTargets } from "~/model/content/references/targets";
import { describeCriteria, type Criteria } from "~/model/content/rules/conditions";
import { rulesOf, withRule } from "~/model/content/rules/rules";
import { withoutPosition } from "~/model/content/values/tables";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { ensureIndex } from "~/projections/usage/index-status.server";
import { exceptionToken, ruleToken } from "~/projections/usage/tokens";
import { describeUsers, totalOf, UsageIndex } from "~/projections/usage/usage-queries.server";
import { commit } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { requireAnswer, requireConfirmation } from "~/store/questions.server";
import { requireRenamedGlobal } from "../content/values.server";
import { chosenShape, findChosen, referenceFieldFor } from "../references/choose-content.server";
import { requireOwner } from "../references/owner-pages.server";
import { checkedConditions, criteriaShape, describeMatching, findMatching } from "./matching.server";
import { requireRule, saveRule } from "./save-rule.server";

const MAX_EXCEPTIONS_LISTED = 20;

export interface RuleView extends Criteria {
  name: string;
  version: string;
  enabled: boolean;
  sentence: string;
  /** The keys of its rows, or null for all. Nothing where it gives more than this page could choose. */
  rows?: string[] | null;
  exceptions: { id: string; title: string }[];
  exceptionCount: number;
}

export const readRulesShape = z.object({ name: z.string() });

/** The rules that give something of one global. */
export async function readRules(admin: Admin, { name }: z.infer<typeof readRulesShape>): Promise<RuleView[]> {
  const state = await loadShopState(admin);
  const global = requireRenamedGlobal(state, name);
  const isOwn = (stored: unknown): boolean => {
    const reference = parseReference(stored);
    return reference !== undefined && namesOf(global).includes(targetName(reference));
  };
  const rules = rulesOf(state.schema).filter(
    ({ entries: references, field }) =>
      references.some(isOwn) || (references.length === 0 && field.endsWith(`.${global.name}`)),
  );
  if (rules.length === 0) return [];
  const pins = new Pins(state);
  const describe = referenceDescriber(listTargets(state));
  const index = await UsageIndex.load(admin.shop);
  const views: RuleView[] = [];
  for (const rule of rules) {
    const labels = rule.entries.map((reference) =>
      withoutPosition(describe(pins.present(reference)).label).replace(`${global.label} · `, ""),
    );
    const ids = rule.entries.map((reference) => pins.targetOf(reference));
    const whole = `${global.kind} ${global.name}`;
    const keys = ids.flatMap((id) => (id.startsWith(`${whole}/`) ? id.slice(whole.length + 1) : []));
    const tokens = [exceptionToken(idOf(rule))];
    views.push({
      name: rule.name,
      version: versionOf(rule),
      enabled: rule.enabled,
      match: rule.match,
      conditions: rule.conditions,
      sentence: `Show ${new Intl.ListFormat("en").format(labels) || "nothing"} on ${describeCriteria(rule)}.`,
      rows: ids.join() === whole ? null : keys.length === ids.length ? keys : undefined,
      exceptions: await summarizeOwners(admin, await index.ownerIds(tokens, MAX_EXCEPTIONS_LISTED)),
      exceptionCount: totalOf(await index.tally(tokens)),
    });
  }
  return views;
}

const knownRule = z.object({ name: z.string(), version: z.string() });

/** Without `rule`, it makes one. */
export const editRuleShape = chosenShape.extend({ ...criteriaShape.shape, rule: knownRule.optional() });

export async function editRule(admin: Admin, input: z.infer<typeof editRuleShape>): Promise<JobView | null> {
  const state = await loadWritableState(admin);
  const { global, references, title } = findChosen(state, input);
  const criteria = { match: input.match, conditions: await checkedConditions(admin, input.conditions) };
  const current = input.rule && requireRule(state, input.rule.name);
  const pins = new Pins(state);
  const rule: Rule = {
    ...(current?.id && { id: current.id }),
    name:
      current?.name ??
      suggestName(
        title,
        rulesOf(state.schema).map(({ name }) => name),
        "rule",
      ),
    label: current?.label ?? shorten(`${title} for ${describeCriteria(criteria)}`, 200),
    field: current?.field ?? referenceKey(await referenceFieldFor(admin, global, state)),
    enabled: current?.enabled ?? true,
    ...criteria,
    entries: references.map((reference) => pins.pin(reference)),
  };
  // A label that the app wrote would otherwise go on naming the old conditions.
  if (current?.label.endsWith(describeCriteria(current)))
    rule.label = shorten(`${title} for ${describeCriteria(criteria)}`, 200);
  const index = await UsageIndex.load(admin.shop);
  const tokens = [ruleToken(rule.name)];
  if (current && !dequal(current, rule) && index.isUsed(tokens)) {
    const notes = [
      `So far it has given content to ${await describeUsers(admin, index, tokens)}. Those that no longer match lose it, and so does any row that it no longer names.`,
      describeMatching(await findMatching(admin, rule)),
    ];
    requireConfirmation(
      rule,
      { title: "Change this rule?", notes, decisions: [], confirmLabel: "Change rule" },
      admin.dialog?.answer,
    );
  }
  return (await saveRule(admin, rule.name, rule, input.rule?.version ?? null)) ?? null;
}

export const switchRuleShape = knownRule.extend({ to: z.enum(["on", "off", "deleted"]), answer: answerShape });

export async function switchRule(
  admin: Admin,
  { answer, ...input }: z.infer<typeof switchRuleShape>,
): Promise<JobView | null> {
  const state = await loadWritableState(admin);
  const rule = requireRule(state, input.name);
  if (input.to === "deleted")
    reviewSchedules(admin, state, { ...state, schema: withRule(state.schema, rule.name, undefined) });
  const index = await UsageIndex.load(admin.shop);
  const tokens = [ruleToken(rule.name)];
  const isCounted = (await ensureIndex(admin, state)).awaited === null;
  const losers = index.isUsed(tokens)
    ? await describeUsers(admin, index, tokens)
    : !isCounted && "the products that it has reached";
  const note =
    input.to === "on"
      ? describeMatching(await findMatching(admin, rule))
      : losers
        ? `What this rule gave is taken off ${losers}. What was picked by hand, or is given by another rule, stays.`
        : "No product has anything from this rule now.";
  const verb = { on: "Switch on", off: "Switch off", deleted: "Delete" }[input.to];
  const question = {
    title: `${verb} this rule?`,
    notes: [
      note,
      ...(input.to === "deleted" && index.isUsed([exceptionToken(idOf(rule))]) ? ["Its exceptions end with it."] : []),
      "You can undo this.",
    ],
    decisions: [],
    confirmLabel: verb,
  };
  requireAnswer(input, { ...question, isDestructive: input.to === "deleted" }, answer);
  // So that the toast offers Undo.
  if (admin.dialog) admin.dialog.isDestructive = true;
  const next = input.to === "deleted" ? undefined : { ...rule, enabled: input.to === "on" };
  return (await saveRule(admin, rule.name, next, input.version)) ?? null;
}

export const dropExceptionShape = z.object({ rule: z.string(), id: z.string() });

/** Lets a rule give a product its rows again. */
export async function dropException(admin: Admin, { rule, id }: z.infer<typeof dropExceptionShape>): Promise<null> {
  await commit(admin, async (state) => {
    const { schema } = state;
    const fields = referenceFieldsIn(schema, "product");
    const owner = await requireOwner(admin, requireScope("product"), id, fields);
    const changes = fields.flatMap((field) => {
      const stored = owner.metafields.get(referenceKey(field));
      const { others = [], own } = Object.groupBy(exceptionsIn(stored?.value), (reference) =>
        barredRuleOf(reference) === idOf(requireRule(state, rule)) ? "own" : "others",
      );
      const value = referencesValue(readReferences(stored) ?? [], stored, schema.syntax, others);
      return own ? referencesChange(field, value, { stored, syntax: schema.syntax }) : [];
    });
    return { owner, changes };
  });
  return null;
}
