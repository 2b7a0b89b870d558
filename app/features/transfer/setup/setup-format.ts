import { z } from "zod";
import { SYNTAXES } from "~/model/base/metafield";
import {
  contentShape,
  globalShape,
  jsonShape,
  referenceFieldShape,
  resourceFieldShape,
  ruleShape,
} from "~/model/content/definitions/schema-format";
import { scheduleShape } from "~/model/content/schedules/schedules";
import { focalPointShape, serviceShape } from "~/model/content/shop/image-settings";
import { localeShape } from "~/model/content/translations/translations";

export const SETUP_FORMAT = "global-fields-setup";
export const SETUP_VERSION = 1;

const translationsShape = z
  .array(
    z.object({
      locale: localeShape,
      name: z.string(),
      row: z.union([z.int().min(0), z.string()]),
      value: jsonShape,
      isOutdated: z.boolean().optional(),
    }),
  )
  .max(250_000)
  .optional();

/** By id, what each resource that is pointed at is called in any store. */
const resourcesShape = z.record(z.string(), z.string());

/** All of the file but its references, which may be many and are read one at a time. */
export const setupShape = z.object({
  /** The store that it was exported from. */
  shop: z.string().optional(),
  syntax: z.enum(SYNTAXES),
  globals: z.array(z.object({ definition: globalShape, content: contentShape })).max(5000),
  referenceFields: z.array(referenceFieldShape).max(5000),
  rules: z.array(ruleShape).max(5000).optional(),
  /** `fallback` is a global's name here. */
  resourceFields: z.array(resourceFieldShape).max(5000).optional(),
  translations: translationsShape,
  /** A file without this is older, and has what its live schedules showed as its content. */
  schedules: z
    .array(
      scheduleShape
        .pick({
          label: true,
          status: true,
          startsAt: true,
          endsAt: true,
          startedAt: true,
          edits: true,
          keepsTranslations: true,
        })
        .extend({ name: z.string() }),
    )
    .max(250)
    .optional(),
  imageService: serviceShape.optional(),
  /** By the file's id. */
  focalPoints: z.record(z.string(), focalPointShape).optional(),
  resources: resourcesShape,
});
export type Setup = z.infer<typeof setupShape>;

const listsShape = z.record(z.string(), z.array(jsonShape));

const filedValuesShape = z.object({
  content: contentShape,
  translations: translationsShape,
  /** By schedule, its edits of this owner. */
  schedules: z.record(z.string(), scheduleShape.shape.edits).optional(),
  resources: resourcesShape.optional(),
});
export type FiledValues = z.infer<typeof filedValuesShape>;

export const ownerReferencesShape = z.object({
  scope: z.string(),
  handle: z.string(),
  /** By `namespace.name`. */
  lists: listsShape,
  /** What rules would give it, and don't. */
  exceptions: listsShape.optional(),
  /** The rows that it lacks of those sections of which it has all rows but some. */
  allBut: listsShape.optional(),
  values: filedValuesShape.optional(),
});
export type OwnerReferences = z.infer<typeof ownerReferencesShape>;
