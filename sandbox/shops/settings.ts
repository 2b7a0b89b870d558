import { z } from "zod";

export const CURRENCY = "USD";
const TIME_ZONE = "America/New_York";

export const localesShape = z
  .array(
    z.strictObject({
      locale: z.string().regex(/^[a-z]{2,3}(-[A-Za-z]{2,4})?$/),
      name: z.string(),
      primary: z.boolean().default(false),
      published: z.boolean().default(true),
    }),
  )
  .max(21)
  .refine(
    (locales) => locales.filter(({ primary, published }) => primary && published).length === 1,
    "One must be primary and published.",
  );
export type Locales = z.infer<typeof localesShape>;

const LOCALES: Locales = [
  { locale: "en", name: "English", primary: true, published: true },
  { locale: "fr", name: "French", primary: false, published: true },
  { locale: "de", name: "German", primary: false, published: true },
  { locale: "es", name: "Spanish", primary: false, published: false },
];

export function localesOf(shop: { locales?: Locales }): Locales {
  return shop.locales ?? LOCALES;
}

export const timeZoneShape = z.enum([...Intl.supportedValuesOf("timeZone"), "Etc/UTC"]);

export function timeZoneOf(shop: { timeZone?: string }): string {
  return shop.timeZone ?? TIME_ZONE;
}
