import { activity } from "../support/merchant";
import type { TestShop } from "../support/test-shop";

export const SHOPS = ["native", "accentuate"];
export const EXPORTS = {
  "setup.json": ["setup", "json", "references=1"],
  "part_one.csv": ["section:part_one", "csv"],
  "part_two.xlsx": ["section:part_two", "xlsx"],
  "globals.csv": ["globals", "csv"],
  "references.xlsx": ["references:product", "xlsx"],
  "translations.csv": ["translations", "csv"],
};

/** What storefronts, programs and the merchant are told of a shop. */
export async function observe(shop: TestShop) {
  return {
    history: (await activity(shop)).entries.map(({ id, title }) => ({ id, title })),
    config: await shop.proxy("/config"),
    french: await shop.proxy("/config?locale=fr"),
    rules: await shop.api("rules"),
    schedules: await shop.api("schedules"),
    references: await shop.proxy("/references?product=plain-mug"),
    usage: await shop.api("usage/features"),
  };
}
