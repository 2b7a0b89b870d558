import {
  defaultOperators,
  Liquid,
  Tag,
  toValue,
  type Context,
  type TagToken,
  type Template,
  type TopLevelToken,
} from "liquidjs";
import { LRUCache } from "lru-cache";
import { escapeHtml } from "../html.ts";
import { CURRENCY } from "../shops/settings.ts";
import { translate } from "./extension.ts";
import type { MetafieldDrop } from "./metafield-drops.ts";
import { richTextHtml, type RichTextNode } from "./rich-text.ts";

class DocTag extends Tag {
  constructor(token: TagToken, following: TopLevelToken[], liquid: Liquid) {
    super(token, following, liquid);
    following.splice(0, following.findIndex((next) => (next as TagToken).name === "enddoc") + 1);
  }

  render(): void {
    // Documentation prints nothing.
  }
}

// In LiquidJS a variable that was assigned `nil` isn't `blank`. On Shopify it is.
function withPlainNil(operator: "==" | "!="): (left: unknown, right: unknown) => boolean {
  const compare = defaultOperators[operator] as (left: unknown, right: unknown) => boolean;
  return (left, right) => compare(toValue(left) === null ? null : left, right);
}
const operators = { ...defaultOperators, "==": withPlainNil("=="), "!=": withPlainNil("!=") };

/** LiquidJS with those of Shopify's tags and filters that the project uses. Any other is an error. */
export function createLiquid(folders: string | string[]): Liquid {
  // A page renders some snippets many times. An edit to one still shows on the next load.
  const parsed = new LRUCache<string, Template[] | Promise<Template[]>>({ max: 100, ttl: 1000 });
  const liquid = new Liquid({
    cache: {
      read: (key) => parsed.get(key),
      write: (key, value) => void parsed.set(key, value),
      remove: (key) => void parsed.delete(key),
    },
    root: folders,
    extname: ".liquid",
    strictFilters: true,
    operators,
    timezoneOffset: 0,
    renderLimit: 5000,
  });
  liquid.registerTag("doc", DocTag);
  liquid.registerFilter("money", (cents: number) => `$${(cents / 100).toFixed(2)}`);
  liquid.registerFilter("money_with_currency", (cents: number) => `$${(cents / 100).toFixed(2)} ${CURRENCY}`);
  liquid.registerFilter(
    "image_url",
    ({ src }: { src: string }, [name, width]: [string, number], ...others: unknown[]) => {
      if (name !== "width" || width > 5760 || others.length > 0)
        throw new Error("The sandbox implements image_url with a width of up to 5760 only.");
      return `${src}&width=${width}`;
    },
  );
  liquid.registerFilter("file_url", function (this: { context: Context }, filename: string) {
    return this.context.getSync(["$fileUrls", filename]);
  });
  liquid.registerFilter("metafield_tag", (metafield: MetafieldDrop) => {
    if (metafield.type !== "rich_text_field")
      throw new Error("The sandbox implements metafield_tag for rich text only.");
    return richTextHtml(metafield.value() as RichTextNode);
  });
  liquid.registerFilter("t", function (this: { context: Context }, key: string, ...named: [string, unknown][]) {
    const locale = String(this.context.getSync(["request", "locale", "iso_code"]));
    const values = new Map(named);
    const form = values.has("count") ? `.${new Intl.PluralRules(locale).select(Number(values.get("count")))}` : "";
    const text = translate(key + (form === ".one" || form === "" ? form : ".other"), locale);
    return escapeHtml(text.replaceAll(/{{ *(\w+) *}}/g, (_match, name: string) => String(values.get(name))));
  });
  return liquid;
}
