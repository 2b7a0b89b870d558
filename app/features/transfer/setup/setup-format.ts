import { z } from "zod";
import { SYNTAXES } from "~/model/base/metafield";
import {
  contentShape,
  globalShape,
  jsonShape,
  referenceFieldShape,
  ruleShape,
} from "~/model/content/definitions/schema-format";
import { scheduleShape } from "~/model/content/schedules/schedules";
import { localeShape } from "~/model/content/translations/translations";

export const SETUP_FORMAT = "global-fields-setup";
export const SETUP_VERSION = 1;

/** All of the file but its references, which may be many and are read one at a time. */
export const setupShape = z.object({
  syntax: z.enum(SYNTAXES),
  globals: z.array(z.object({ definition: globalShape, content: contentShape })).max(5000),
  referenceFields: z.array(referenceFieldShape).max(5000),
  rules: z.array(ruleShape).max(5000).optional(),
  translations: z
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
    .optional(),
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
  /** By id, what each resource that the set-up points at is called in any store. */
  resources: z.record(z.string(), z.string()),
});
export type Setup = z.infer<typeof setupShape>;

const listsShape = z.record(z.string(), z.array(jsonShape));

export const ownerReferencesShape = z.object({
  scope: z.string(),
  handle: z.string(),
  /** By `namespace.name`. */
  lists: listsShape,
  /** What rules would give it, and don't. */
  exceptions: listsShape.optional(),
  /** The rows that it lacks of those sections of which it has all rows but some. */
  allBut: listsShape.optional(),
});
export type OwnerReferences = z.infer<typeof ownerReferencesShape>;
