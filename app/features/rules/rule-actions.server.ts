// Changes to rules, as the admin makes them.
import { dequal } from "dequal";
import { z } from "zod";
import { reviewSchedules } from "~/features/content/review-schedules.server";
import { answerShape } from "~/model/base/answer-shape";
import { shorten } from "~/model/base/differences";
import type { JobView } from "~/model/base/job";
import type { Json } from "~/model/base/json";
import { suggestName } from "~/model/base/names";
import { idOf } from "~/model/content/definitions/ids";
import { MATCH_BY, type Rule } from "~/model/content/definitions/schema";
import { jsonShape } from "~/model/content/definitions/schema-format";
import { Pins } from "~/model/content/references/pins";
import {
  barredRuleOf,
  exceptionsIn,
  readReferences,
  referenceFieldsIn,
  referenceKey,
  referencesChange,
  referencesValue,
} from "~/model/content/references/references";
import { describeCriteria } from "~/model/content/rules/conditions";
import { rulesOf, withRule } from "~/model/content/rules/rules";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { ensureIndex } from "~/projections/usage/index-status.server";
import { exceptionToken, ruleToken } from "~/projections/usage/tokens";
import { describeUsers, UsageIndex } from "~/projections/usage/usage-queries.server";
import { commit } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { requireAnswer, requireConfirmation } from "~/store/questions.server";
import { chosenShape, findChosen, referenceFieldFor } from "../references/choose-content.server";
import { requireOwner } from "../references/owner-pages.server";
import { checkedConditions, criteriaShape, describeMatching, limitsOf, findMatching } from "./matching.server";
import { requireRule, saveRule } from "./save-rule.server";

const knownRule = z.object({ name: z.string(), version: z.string() });

/** Without `rule`, it makes one. With `rowMatch`, each product gets its own row. */
export const editRuleShape = chosenShape.extend({
  ...criteriaShape.shape,
  rowMatch: z.object({ field: z.string(), by: z.enum(MATCH_BY) }).optional(),
  rule: knownRule.optional(),
});

export async function editRule(admin: Admin, input: z.infer<typeof editRuleShape>): Promise<JobView | null> {
  const state = await loadWritableState(admin);
  const { rowMatch } = input;
  const { global, references, title } = findChosen(state, rowMatch ? { ...input, rows: null } : input);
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
    entries: references.map((reference) => (rowMatch ? { ...reference, match: rowMatch } : pins.pin(reference))),
  };
  // A label that the app wrote would otherwise go on naming the old conditions.
  if (current?.label.endsWith(describeCriteria(current)))
    rule.label = shorten(`${title} for ${describeCriteria(criteria)}`, 200);
  const index = await UsageIndex.load(admin.shop);
  const tokens = [ruleToken(rule.name)];
  if (current && !dequal(current, rule) && index.isUsed(tokens)) {
    const notes = [
      `So far it has given content to ${await describeUsers(admin, index, tokens)}. Those that no longer match lose it, and so does any row that it no longer names.`,
      describeMatching(await findMatching(admin, state, rule, { appliesTo: limitsOf(state.schema, rule) })),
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
      ? describeMatching(await findMatching(admin, state, rule, { appliesTo: limitsOf(state.schema, rule) }))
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

export const dropExceptionShape = z.object({ rule: z.string(), id: z.string(), entry: jsonShape.optional() });

/** Lets a rule give a product its rows again, or only the one that `entry` points at. */
export async function dropException(
  admin: Admin,
  { rule, id, entry }: z.infer<typeof dropExceptionShape>,
): Promise<null> {
  await commit(admin, async (state) => {
    const { schema } = state;
    const fields = referenceFieldsIn(schema, "product");
    const owner = await requireOwner(admin, requireScope("product"), id, fields);
    const pins = new Pins(state);
    const isMeant = (exception: Json): boolean =>
      barredRuleOf(exception) === idOf(requireRule(state, rule)) &&
      (entry === undefined || pins.targetOf(exception) === pins.targetOf(entry));
    const changes = fields.flatMap((field) => {
      const stored = owner.metafields.get(referenceKey(field));
      const { others = [], own } = Object.groupBy(exceptionsIn(stored?.value), (reference) =>
        isMeant(reference) ? "own" : "others",
      );
      const value = referencesValue(readReferences(stored) ?? [], stored, schema.syntax, others);
      return own ? referencesChange(field, value, { stored, syntax: schema.syntax }) : [];
    });
    return { owner, changes };
  });
  return null;
}
