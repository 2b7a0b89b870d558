import { z } from "zod";
import { requireNoErrors } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { versionOf } from "~/model/base/version.server";
import { withIdOf } from "~/model/content/definitions/ids";
import type { Rule } from "~/model/content/definitions/schema";
import { jsonShape } from "~/model/content/definitions/schema-format";
import { Pins } from "~/model/content/references/pins";
import { rulesOf } from "~/model/content/rules/rules";
import type { ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { checkedConditions, criteriaShape, findMatching, limitsOf } from "../rules/matching.server";
import { checkRule, findRule, requireRule, saveRule } from "../rules/save-rule.server";
import { answerAnyJob } from "../transfer/import-answers.server";
import { ifMatching, withETag } from "./conditional.server";
import { defineOperation } from "./operation";
import { startedShape } from "./shapes";

const input = z.object({ name: z.string().max(255) });
const body = criteriaShape.extend({
  label: z.string().optional(),
  field: z.string().describe("A reference field of products, as `namespace.name`"),
  enabled: z.boolean().default(true),
  entries: z.array(jsonShape).max(250),
});
const answerShape = body.extend({
  name: z.string(),
  label: z.string(),
  version: z.string().describe("Also the `ETag`"),
});
const previewShape = z.object({
  count: z.int(),
  owners: z.array(z.object({ id: z.string(), handle: z.string(), title: z.string() })).describe("The first 25"),
});
const isDryRun = ({ dry_run }: { dry_run?: string }): boolean => dry_run === "1" || dry_run === "true";

function present(pins: Pins, rule: Rule): Rule & Record<string, unknown> & { version: string } {
  return {
    ...withIdOf(undefined, rule),
    conditions: rule.conditions.map(({ id, label, ...condition }) => condition),
    entries: rule.entries.map((reference) => pins.present(reference)),
    version: versionOf(rule),
  };
}

function write(
  admin: Admin,
  request: Request,
  state: ShopState,
  name: string,
  rule?: Rule,
): Promise<JobView | undefined> {
  const current = findRule(state, name);
  const version = current ? versionOf(current) : null;
  return ifMatching(request, version ?? "*", () => saveRule(admin, name, rule, version));
}

async function started(admin: Admin, { id }: JobView): Promise<Response> {
  return Response.json({ job: await answerAnyJob(admin, id) }, { status: 202 });
}

export const RULE_OPERATIONS = [
  defineOperation({
    id: "listRules",
    method: "GET",
    path: "/rules",
    summary: "The rules, in the order that decides between them",
    input: z.object({}),
    answers: { 200: ["The rules", z.object({ rules: z.array(answerShape) })] },
    async run(admin) {
      const state = await loadShopState(admin);
      const pins = new Pins(state);
      return { rules: rulesOf(state.schema).map((rule) => present(pins, rule)) };
    },
  }),
  defineOperation({
    id: "getRule",
    method: "GET",
    path: "/rules/{name}",
    summary: "One rule",
    input,
    answers: { 200: ["The rule", answerShape] },
    async run(admin, { name }) {
      const state = await loadShopState(admin);
      return withETag(present(new Pins(state), requireRule(state, name)));
    },
  }),
  defineOperation({
    id: "setRule",
    method: "PUT",
    path: "/rules/{name}",
    summary: "Make or replace a rule",
    input: input.extend({
      dry_run: z.enum(["0", "1", "false", "true"]).optional().describe("Only count the products that match"),
    }),
    body,
    isConditional: true,
    answers: {
      200: ["The rule, if it is unchanged, or a dry run's matches", z.union([answerShape, previewShape])],
      202: ["The rule is saved, and this job applies it", startedShape],
    },
    writes: (named) => !isDryRun(named),
    async run(admin, named, { request, body: given }) {
      const { name } = named;
      const state = await loadShopState(admin);
      const rule = {
        ...given,
        name,
        label: given.label ?? name,
        conditions: await checkedConditions(admin, given.conditions),
      };
      if (isDryRun(named)) {
        requireNoErrors(checkRule(state, rule));
        const appliesTo = limitsOf(state.schema, rule);
        const { count, first } = await findMatching(admin, state, rule, { appliesTo, isExact: true });
        return { count, owners: first };
      }
      const job = await write(admin, request, state, name, rule);
      return job ? started(admin, job) : withETag(present(new Pins(state), requireRule(state, name)));
    },
  }),
  defineOperation({
    id: "deleteRule",
    method: "DELETE",
    path: "/rules/{name}",
    summary: "Delete a rule",
    input,
    isConditional: true,
    answers: {
      200: ["It had just been deleted", z.object({})],
      202: ["The job that takes its entries off products", startedShape],
    },
    writes: () => true,
    async run(admin, { name }, { request }) {
      const state = await loadShopState(admin);
      requireRule(state, name);
      const job = await write(admin, request, state, name);
      return job ? started(admin, job) : {};
    },
  }),
];
