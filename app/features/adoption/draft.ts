import { z } from "zod";

const named = { name: z.string(), label: z.string() };

/** What the app understood, in a form that the merchant can correct. */
export const draftShape = z.object({
  fields: z.array(
    z.object({
      ...named,
      type: z.string(),
      section: z.string().nullable(),
      repeatable: z.boolean(),
      isPublic: z.boolean(),
      isIncluded: z.boolean(),
    }),
  ),
  sections: z.array(z.object({ ...named, repeatable: z.boolean(), sticky: z.boolean() })),
  referenceFields: z.array(
    z.object({ ...named, scope: z.string(), namespace: z.string(), multiple: z.boolean(), isIncluded: z.boolean() }),
  ),
});

export type Draft = z.infer<typeof draftShape>;
export type DraftField = Draft["fields"][number];

export function labelFor(name: string): string {
  const words = name.replaceAll(/[_-]+/g, " ").trim();
  return words.charAt(0).toUpperCase() + words.slice(1) || name;
}
