import type { ShopData, ThemeBlock } from "../../shops/shop.ts";
import { TEMPLATES } from "../../storefront/look.ts";
import { PAGE_ARGS, paginate, type PageArgs } from "../connection.ts";
import { requireImplemented, type Resolvers } from "../context.ts";

const THEME = { id: "gid://shopify/OnlineStoreTheme/1", name: "Sandbox", role: "MAIN" };
const EXTENSION_ID = "0190c0de-0000-7000-8000-000000000001";
// Shopify starts each of these files with a comment, so they aren't plain JSON.
const COMMENT = "/*\n * The theme editor writes this file.\n */\n";

function stored(blocks: ThemeBlock[]): object {
  return Object.fromEntries(
    blocks.map(({ id, handle, settings }) => [
      `${handle}_${id}`,
      { type: `shopify://apps/global-fields/blocks/${handle}/${EXTENSION_ID}`, settings },
    ]),
  );
}

/** The JSON files in which a theme keeps its app blocks and app embeds. */
function filesOf({ themeBlocks }: ShopData): [filename: string, content: object][] {
  const placed = (template: string | null): ThemeBlock[] => themeBlocks.filter((block) => block.template === template);
  const templates = Object.keys(TEMPLATES).map((template): [string, object] => {
    const { inCard = [], others = [] } = Object.groupBy(placed(template), ({ isInCard }) =>
      isInCard ? "inCard" : "others",
    );
    const blocks = {
      ...stored(others),
      ...(inCard.length > 0 && { card: { type: "_product-card", blocks: stored(inCard) } }),
    };
    const main = { type: `main-${template}`, blocks, block_order: Object.keys(blocks) };
    return [`templates/${template}.json`, { sections: { main }, order: ["main"] }];
  });
  return [["config/settings_data.json", { current: { blocks: stored(placed(null)) } }], ...templates];
}

function isNamed(filename: string, pattern: string): boolean {
  return new RegExp(
    `^${pattern
      .split("*")
      .map((part) => part.replaceAll(/\W/g, "\\$&"))
      .join(".*")}$`,
  ).test(filename);
}

export const themeResolvers: Resolvers = {
  QueryRoot: {
    themes: (_root, args: PageArgs & { roles?: string[] }) => {
      requireImplemented(args, [...PAGE_ARGS, "roles"], "themes");
      return paginate(args.roles?.includes(THEME.role) === false ? [] : [THEME], args, () => ["", 1]);
    },
  },
  OnlineStoreTheme: {
    files: (_theme, args: PageArgs & { filenames?: string[] }, { shop }) => {
      const files = filesOf(shop)
        .filter(([filename]) => args.filenames?.some((pattern) => isNamed(filename, pattern)) ?? true)
        .map(([filename, content]) => ({
          filename,
          body: { kind: "OnlineStoreThemeFileBodyText", content: COMMENT + JSON.stringify(content, null, 2) },
        }));
      return paginate(files, args, ({ filename }) => [filename, 0]);
    },
  },
};
