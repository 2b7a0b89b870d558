import type { Webhook } from "../webhooks.ts";
import { CURRENCY, localesOf, timeZoneOf, type Locales } from "./settings.ts";
import { domainOf, numericId, timestamp, type ShopData } from "./shop.ts";

export function shopWebhook(shop: ShopData): Webhook {
  const payload = {
    id: numericId(shop.id),
    name: shop.title,
    myshopify_domain: domainOf(shop),
    currency: CURRENCY,
    iana_timezone: timeZoneOf(shop),
    primary_locale: localesOf(shop).find(({ primary }) => primary)?.locale,
    updated_at: timestamp(),
  };
  return { topic: "shop/update", payload };
}

/** One for each language that was added, changed or removed. */
export function localeWebhooks(before: Locales, after: Locales): Webhook[] {
  const about = (event: string, { locale, published }: Locales[number]): Webhook => ({
    topic: `locales/${event}`,
    payload: { locale, published },
  });
  const removed = before.filter(({ locale }) => !after.some((other) => other.locale === locale));
  return [
    ...after.flatMap((language) => {
      const earlier = before.find(({ locale }) => locale === language.locale);
      if (!earlier) return about("create", language);
      const isSame = earlier.published === language.published && earlier.primary === language.primary;
      return isSame ? [] : about("update", language);
    }),
    ...removed.map((language) => about("destroy", language)),
  ];
}
