import { THEME_ACCESS } from "~/model/base/resource";
import { findPlaced } from "~/model/content/public/find-named";
import { grantedScopes } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadThemeFiles } from "~/platform/shopify/resources/theme-files.server";
import { narrowBlock, owningName, sharedFinder } from "~/projections/storefront/narrow-block";
import { getSnapshot } from "~/projections/storefront/snapshot-store.server";
import { BAR, describePlaces, findThemePlaces } from "./theme-places";

export interface ThemeUse {
  /** By global, such as "In the announcement bar and a block on product pages". */
  places: Record<string, string>;
  blocks: {
    /** The places that have a block for what the app puts there. */
    emptyBlocks: string[];
    /** The globals that the embed's own setting puts in the bar. */
    namedInBar: string[];
    /** Those that a product's page wouldn't show, since each of its blocks names something else. */
    leftOut: string[];
  };
}

/** Null where the app may not read the theme. */
export async function readThemeUse(admin: Admin): Promise<ThemeUse | null> {
  if (!(await grantedScopes(admin)).includes(THEME_ACCESS)) return null;
  const [files, { value: snapshot }] = await Promise.all([loadThemeFiles(admin), getSnapshot(admin.shop)]);
  const find = sharedFinder(snapshot);
  const { ofOwners = [], blocks = [] } = Object.groupBy(findThemePlaces(files), ({ isOfOwner }) =>
    isOfOwner ? "ofOwners" : "blocks",
  );
  const shown = blocks.flatMap(({ named, placed, place }) =>
    (placed ? findPlaced(snapshot.content, placed) : find(named)).map((found) => ({
      name: owningName(snapshot.content, found),
      place,
      isNamed: !placed,
    })),
  );
  const described = [...Map.groupBy(shown, ({ name }) => name)].map(
    ([name, own]) => [name, describePlaces(own.map(({ place }) => place))] as const,
  );
  const namedInBar = shown.filter(({ place, isNamed }) => isNamed && place === BAR).map(({ name }) => name);
  const narrowings = ofOwners
    .filter(({ placed }) => placed === "product")
    .map(({ named }) => narrowBlock(snapshot, named));
  // A block that names a reference field shows whatever is in that.
  const isShown = (name: string): boolean =>
    shown.some((own) => own.name === name && own.place === "product pages") ||
    narrowings.some(({ keys, global = name }) => global === name && Object.values(keys).flat().length > 0);
  const leftOut =
    narrowings.length > 0 ? Object.keys(snapshot.content.definitions).filter((name) => !isShown(name)) : [];
  const emptyBlocks = blocks.flatMap(({ placed }) => placed ?? []);
  return { places: Object.fromEntries(described), blocks: { emptyBlocks, namedInBar, leftOut } };
}
