import { z } from "zod";
import {
  deleteField,
  deletingOf,
  fieldInputShape,
  presentField,
  renameField,
  renamingOf,
  storeField,
  savingOf,
} from "~/features/resource-fields/change-field.server";
import { TAKES_TAGS } from "~/features/mirror/commit-steps.server";
import { requireFeasible } from "~/features/resource-fields/review-field.server";
import { requireSurvey } from "~/features/resource-fields/survey.server";
import { afterPreparations } from "~/features/schedules/run-steps.server";
import { InvalidInput } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import { splitKey } from "~/model/base/metafield";
import { versionOf } from "~/model/base/version.server";
import type { ResourceField } from "~/model/content/definitions/schema";
import {
  appliesToShape,
  customerAccountShape,
  displayFlags,
  tagPrefixShape,
  translatedLabels,
  valueSettings,
} from "~/model/content/definitions/schema-format";
import type { FieldEdit } from "~/model/content/edits/edit";
import { publishing } from "~/model/content/edits/effects";
import { knownLayout, LAYOUTS } from "~/model/content/definitions/layout";
import { requireResourceField } from "~/model/content/resource-fields/resource-fields";
import { accepted, jobFailed } from "~/platform/http/api-responses.server";
import { awaitJob, viewJob } from "~/platform/jobs/jobs.server";
import { requireGranted } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadScopeFields, type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { ifMatching, withETag } from "./conditional.server";
import { defineOperation } from "./operation";
import { flag, startedShape } from "./shapes";

const MAX_WAIT_MS = 10_000;

const scope = z.enum(SCOPES.map(({ name }) => name));
const input = z.object({
  scope,
  key: z.string().max(320).describe("Its namespace and its name, as in `custom.material`"),
});
const dryRun = flag.describe("Only say what it would do to the values");

const existingTags = z
  .enum(["refuse", "remove"])
  .default("refuse")
  .describe(
    "For tags that products already have under a new `tagPrefix`: refuse the change, or let the app remove them",
  );

const existingValues = z
  .enum(["refuse", "show"])
  .default("refuse")
  .describe(
    "For values that customers already have in a field that gets `customerAccount`: refuse the change, or show them",
  );

const customerAccount = customerAccountShape.describe(
  "For a customer field that isn't a section: each customer can see, or also edit, their own value in their account",
);
const described = {
  label: z.string(),
  translatedLabels: translatedLabels.describe("By locale"),
  helpText: z.string().default(""),
};
const off = z.boolean().default(false);
const fieldProperties = { ...described, ...valueSettings, customerAccount };
const display = { layout: z.enum(LAYOUTS).optional(), ...displayFlags };
const ofScope = {
  appliesTo: appliesToShape,
  fallback: z.string().nullish().describe("The name of a global that shows where an owner has no value"),
  tagPrefix: tagPrefixShape.describe("Each product gets a tag that starts with this for each value that it shows"),
};
const bodyShape = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("field"), ...fieldProperties, ...ofScope }),
  z.object({
    kind: z.literal("section"),
    ...described,
    ...display,
    ...ofScope,
    customerAccount,
    repeatable: off,
    private: off,
    fields: z.array(z.object({ kind: z.literal("field").default("field"), name: z.string(), ...fieldProperties })),
  }),
]);
const fieldShape = bodyShape.and(
  z.object({
    key: z.string(),
    metafieldType: z.string().nullable().describe("That of Shopify's definition, where a field has one"),
    readOnly: z.string().nullable().describe("Why the app can't edit its values"),
    version: z.string().describe("Also the `ETag`"),
  }),
);
const previewShape = z.object({
  count: z.int().describe("How many owners have a value"),
  losses: z.int().describe("How many of them would lose something"),
  conversions: z
    .array(
      z.object({
        ownerId: z.string(),
        label: z.string(),
        before: z.string(),
        after: z.string(),
        loss: z.string().optional(),
      }),
    )
    .describe("The first 100, those with a loss ahead"),
});
const running = ["The job, which is still running or has left some owners alone", startedShape] as [
  string,
  typeof startedShape,
];

const savedOrPreview: [string, z.ZodType] = [
  "The definition as saved, or a dry run's preview",
  z.union([fieldShape, previewShape]),
];

function present(context: ScopeFields, field: ResourceField): z.infer<typeof fieldShape> {
  const { value, version } = presentField(context, field);
  const metafieldType = (field.kind === "field" && field.shopify?.type) || null;
  const layout = knownLayout(value.layout);
  return {
    key: field.name,
    ...bodyShape.parse({ ...value, layout }),
    metafieldType,
    readOnly: field.lock ?? null,
    version,
  };
}

async function loadFields(admin: Admin, named: { scope: string; key?: string }): Promise<ScopeFields> {
  return loadScopeFields(admin, await requireGranted(admin, named.scope), { key: named.key });
}

async function answerField(admin: Admin, named: z.infer<typeof input>): Promise<Response> {
  const context = await loadFields(admin, named);
  return withETag(present(context, requireResourceField(context.fields, named.key)));
}

async function preview(
  admin: Admin,
  context: ScopeFields,
  edit: FieldEdit | undefined,
): Promise<z.infer<typeof previewShape>> {
  if (!edit) return { count: 0, losses: 0, conversions: [] };
  await requireFeasible(admin, context, edit);
  const { filled, losing, conversions } = await afterPreparations(admin, () => requireSurvey(admin, context, { edit }));
  return { count: filled, losses: losing, conversions };
}

/** Runs a change, and waits a while for its job if it starts one. Gives an answer only if that job isn't simply done. */
async function unlessDone(admin: Admin, change: () => Promise<unknown>): Promise<Response | undefined> {
  try {
    await change();
    return undefined;
  } catch (error) {
    if (!(error instanceof Interrupted) || error.interruption.status !== "started") throw error;
    const job = await viewJob(await awaitJob(admin, error.interruption.job.id, MAX_WAIT_MS));
    if (["failed", "cancelled"].includes(job.status)) throw jobFailed(job);
    return job.status === "done" && job.items.skipped + job.items.failed === 0 ? undefined : accepted(job);
  }
}

export const FIELD_OPERATIONS = [
  defineOperation({
    id: "listFields",
    method: "GET",
    path: "/fields/{scope}",
    summary: "The fields that each product, or each other resource, has a value of its own for",
    input: z.object({ scope }),
    answers: { 200: ["Their definitions", z.object({ fields: z.array(fieldShape) })] },
    async run(admin, named) {
      const context = await loadFields(admin, named);
      return { fields: context.fields.map((field) => present(context, field)) };
    },
  }),
  defineOperation({
    id: "getField",
    method: "GET",
    path: "/fields/{scope}/{key}",
    summary: "One resource field",
    input,
    answers: { 200: ["Its definition", fieldShape] },
    run: answerField,
  }),
  defineOperation({
    id: "setField",
    method: "PUT",
    path: "/fields/{scope}/{key}",
    summary: "Make or replace a resource field. Its values follow a new type.",
    input: input.extend({ dry_run: dryRun, existing_tags: existingTags, existing_values: existingValues }),
    body: bodyShape,
    isConditional: true,
    answers: { 200: savedOrPreview, 202: running },
    writes: (named) => !named.dry_run,
    async run(admin, named, { request, body }) {
      if (named.key.split(".").length !== 2)
        throw new InvalidInput({ key: "Give a namespace and a name, as in custom.material." });
      const context = await loadFields(admin, named);
      const current = context.fields.find(({ name }) => name === named.key);
      const { namespace, key: name } = splitKey(named.key);
      const value = fieldInputShape.parse({ ...body, name, namespace, scope: named.scope });
      const change = { value, version: current ? versionOf(current) : null };
      if (named.dry_run) return preview(admin, context, savingOf(context, change));
      const approved = [
        ...(named.existing_tags === "remove" ? [TAKES_TAGS] : []),
        ...(named.existing_values === "show" ? [publishing(named.key)] : []),
      ];
      const job = await ifMatching(request, change.version ?? "*", () =>
        unlessDone(admin, () => storeField({ ...admin, approved }, change)),
      );
      return job ?? answerField(admin, named);
    },
  }),
  defineOperation({
    id: "renameField",
    method: "POST",
    path: "/fields/{scope}/{key}/rename",
    summary: "Rename a resource field, or one of a section's fields. The values move along.",
    input: input.extend({ dry_run: dryRun }),
    body: z.object({
      to: z.string().describe("The new name, without the namespace"),
      from: z.string().optional().describe("In a section, the field to rename"),
    }),
    isConditional: true,
    answers: { 200: savedOrPreview, 202: running },
    writes: (named) => !named.dry_run,
    async run(admin, named, { request, body }) {
      const context = await loadFields(admin, named);
      const { namespace, key: name } = splitKey(named.key);
      const change = { ...named, from: body.from ?? name, to: body.to };
      if (named.dry_run) return preview(admin, context, renamingOf(context, change));
      const current = context.fields.find((field) => field.name === named.key);
      const job = await ifMatching(request, current ? versionOf(current) : "*", () =>
        unlessDone(admin, () => renameField(admin, change)),
      );
      return (
        job ?? answerField(admin, { ...named, key: change.from === name ? `${namespace}.${change.to}` : named.key })
      );
    },
  }),
  defineOperation({
    id: "deleteField",
    method: "DELETE",
    path: "/fields/{scope}/{key}",
    summary: "Delete a resource field",
    input: input.extend({
      dry_run: dryRun,
      values: z.enum(["delete", "keep"]).default("delete").describe("Whether the owners' values go too"),
    }),
    isConditional: true,
    answers: { 200: ["It is deleted, or a dry run's preview", z.union([z.object({}), previewShape])], 202: running },
    writes: (named) => !named.dry_run,
    async run(admin, named, { request }) {
      const context = await loadFields(admin, named);
      const field = requireResourceField(context.fields, named.key);
      const keepsValues = named.values === "keep";
      if (named.dry_run) return preview(admin, context, deletingOf(context, field, keepsValues));
      const version = versionOf(field);
      const remove = (): Promise<null> => deleteField(admin, { ...named, version }, { keepsValues });
      return (await ifMatching(request, version, () => unlessDone(admin, remove))) ?? {};
    },
  }),
];
