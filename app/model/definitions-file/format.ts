// The file that `pull` writes and `push` reads. Properties are written in the order that they have here.
import { z } from "zod";
import {
  APPLIES_NAMES,
  CONDITION_NAMES,
  LAYOUT_NAMES,
  MATCH_NAMES,
  PLACE_NAMES,
  SCOPE_NAMES,
  TYPE_NAMES,
} from "./vocabulary.ts";

export const FILE_VERSION = 1;
/** Several times what Shopify can store of a shop's definitions. */
export const MAX_DEFINITIONS_BYTES = 4 * 1024 * 1024;
export const DEFINITIONS_TOO_LARGE = "The file is over 4 MB, which is more definitions than a store can hold.";

const MAX_LISTED = 2000;

const text = z.string().max(320);
const flag = (description: string): z.ZodOptional<z.ZodBoolean> => z.boolean().optional().describe(description);
const limit = z.union([text, z.number()], "Use a number or a text.").optional();

const name = text.describe("What themes and the API call it. To change it, put the old name in formerNames.");
const key = text
  .regex(/^[^.]+\.[^.]+$/, "Put its namespace in front, as in custom.material.")
  .describe("Its namespace and its name, as in custom.material");
const formerNames = z
  .array(text)
  .max(250)
  .optional()
  .describe("A store that still has one of these names gets a rename, and keeps its values");
const label = z.string().describe("What the merchant sees");
const helpText = z.string().optional();
const translatedLabels = z.record(z.string().max(35), z.string().max(255)).optional().describe("By locale");
const isPrivate = flag("Shoppers can't read it through the app");
const tagPrefix = text.optional().describe("Each product gets a tag that starts with this for what it shows");

export const validationsShape = z.strictObject({
  min: limit,
  max: limit,
  decimals: limit,
  choices: z.array(z.string()).optional(),
  multiple: flag("One value holds several resources or images"),
  crop: text.optional(),
  anyFile: flag("Files other than images are allowed"),
  metaobjectType: text.optional(),
  format: text.optional().describe("How an adopted date is stored"),
  embeds: flag("Scripts and embeds are allowed"),
});

const ofField = {
  name,
  formerNames,
  label,
  type: z.enum(TYPE_NAMES),
  helpText,
  repeatable: flag("It holds a list of values"),
  required: flag("It can't be saved empty"),
  private: isPrivate,
  default: z.unknown().optional().describe("What shows where it is empty"),
  validations: validationsShape.optional(),
};
const ofSection = {
  name,
  formerNames,
  label,
  type: z.literal("section"),
  helpText,
  repeatable: flag("It has rows"),
  private: isPrivate,
};
const display = {
  layout: z.enum(LAYOUT_NAMES).optional().describe("How blocks show it. Without this, the app guesses."),
  dialog: flag("It opens from a link, in a pop-up"),
  drawer: flag("The pop-up opens from the side"),
  firstOpen: flag("An accordion starts with its first row open"),
  units: flag("Shoppers can switch between centimetres and inches"),
  faq: flag("Search engines get its rows as questions and answers"),
  variantReplaces: flag("Where a variant has rows of it, its product's don't show"),
  shownOn: z.array(z.enum(PLACE_NAMES)).optional().describe("Where it shows without being added to anything"),
};
const appliesTo = z
  .array(z.strictObject({ by: z.enum(APPLIES_NAMES), value: text.describe("For a collection, its handle") }))
  .max(250)
  .optional()
  .describe("The products that have it. Any one match is enough, and none listed means all.");
const ofOwner = {
  translatedLabels,
  tagPrefix,
  appliesTo,
  fallback: text.optional().describe("The global that shows where an owner has no value"),
};

export const sharedFieldShape = z.strictObject({ ...ofField, ...display });
export const sharedSectionShape = z.strictObject({
  ...ofSection,
  sticky: flag("References go by a row's key, and not by its position. It is on unless this is false."),
  ...display,
  mirror: flag("Its rows are also kept as metaobjects"),
  tagPrefix,
  fields: z.array(z.strictObject(ofField)).max(MAX_LISTED),
});
export const ownFieldShape = z.strictObject({
  ...ofField,
  name: key,
  ...display,
  ...ofOwner,
  customerAccount: z
    .enum(["read", "read_write"])
    .optional()
    .describe("For a customer field: each customer can see, or also edit, their own value in their account"),
});
export const ownSectionShape = z.strictObject({
  ...ofSection,
  name: key,
  ...display,
  ...ofOwner,
  fields: z.array(z.strictObject({ ...ofField, translatedLabels })).max(MAX_LISTED),
});

export const referenceFieldShape = z.strictObject({
  name: key,
  label,
  helpText,
  multiple: flag("It takes several references. It does unless this is false."),
  targets: z.array(text).max(MAX_LISTED).optional().describe("The globals that it may point at. None means any."),
  appliesTo,
});

export const conditionShape = z
  .strictObject({
    by: z.enum(CONDITION_NAMES),
    key: text.optional().describe("With by: field, the product field, as in custom.material"),
    is: z.string().max(255).optional().describe("For a collection, its handle"),
    isNot: z.string().max(255).optional(),
  })
  .refine(({ is, isNot }) => (is === undefined) !== (isNot === undefined), "Give either is or isNot.")
  .refine(({ by, key: tested }) => (by === "field") === (tested !== undefined), "A key goes with by: field, only.");

const entryShape = z
  .strictObject({
    section: text.optional(),
    field: text.optional(),
    key: text.optional().describe("The key of one row, or of one item of a list. Without it, all of them."),
    match: z
      .strictObject({ field: text, by: z.enum(MATCH_NAMES) })
      .optional()
      .describe("Gives the rows whose cell in this field is the product's vendor, product type or tag"),
  })
  .refine(({ section, field }) => (section === undefined) !== (field === undefined), "Give either section or field.");

export const ruleShape = z.strictObject({
  name: text,
  label,
  field: text.describe("The reference field of products that it fills, as in custom.features"),
  enabled: flag("It is on unless this is false"),
  match: z.enum(["all", "any"]).optional().describe("How many conditions a product must meet. By default, all."),
  conditions: z.array(conditionShape).max(50).optional(),
  entries: z.array(entryShape).max(250).describe("What it gives"),
});

const scope = z.enum(SCOPE_NAMES);

export const fileShape = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.literal(FILE_VERSION),
  syntax: z.enum(["native", "accentuate"]).optional().describe("For a store that has no definitions yet"),
  globals: z
    .array(z.discriminatedUnion("type", [sharedFieldShape, sharedSectionShape]))
    .max(MAX_LISTED)
    .optional()
    .describe("Shared content"),
  fields: z
    .partialRecord(scope, z.array(z.discriminatedUnion("type", [ownFieldShape, ownSectionShape])).max(MAX_LISTED))
    .optional()
    .describe("Fields that have a value of their own on each product or other resource"),
  referenceFields: z
    .partialRecord(scope, z.array(referenceFieldShape).max(250))
    .optional()
    .describe("Where a product or another resource lists the shared content that it shows"),
  rules: z.array(ruleShape).max(MAX_LISTED).optional().describe("In the order that decides between them"),
});

export type DefinitionsFile = z.infer<typeof fileShape>;
export type FiledGlobal = z.infer<typeof sharedFieldShape | typeof sharedSectionShape>;
export type FiledOwnField = z.infer<typeof ownFieldShape | typeof ownSectionShape>;
export type FiledDefinition = FiledGlobal | FiledOwnField;
export type FiledField = z.infer<z.ZodObject<typeof ofField>>;
export type FiledReferenceField = z.infer<typeof referenceFieldShape>;
export type FiledRule = z.infer<typeof ruleShape>;
export type FiledEntry = z.infer<typeof entryShape>;

/** Leads to one thing in a file, as `["globals", 2, "label"]` does. */
export type Path = (string | number)[];

/** For editors, which complete and check the file with it. */
export function jsonSchema(): object {
  const schema = z.toJSONSchema(fileShape, { target: "draft-7", io: "input" });
  return { ...schema, title: "Global Fields definitions" };
}
