import { own } from "../base/json";
import type { BlockContext } from "./groups";

type Words = Pick<BlockContext, "yes" | "no" | "close" | "inches">;

const files = import.meta.glob<Words>(["../../../extensions/theme/locales/*.json", "!**/*.schema.json"], {
  eager: true,
  import: "values",
});
const byLocale = Object.fromEntries(
  Object.entries(files).map(([path, words]) => [/([\w-]+)[\w.]*$/.exec(path)?.[1] ?? "", words]),
);

/** The words that the theme extension has for a language, found as Shopify finds them. */
export function fixedWords(locale: string): Words {
  return own(byLocale, locale) ?? own(byLocale, locale.replace(/-.*/, "")) ?? (byLocale.en as Words);
}
