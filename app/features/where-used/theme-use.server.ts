import { THEME_ACCESS } from "~/model/base/resource";
import { findNamed } from "~/model/render/render-block";
import { grantedScopes } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadThemeFiles } from "~/platform/shopify/resources/theme-files.server";
import { owningName } from "~/projections/storefront/narrow-block";
import { getSnapshot } from "~/projections/storefront/snapshot-store.server";
import { describePlaces, findThemePlaces } from "./theme-places";

/** By global, such as "In the announcement bar and a block on product pages". Null where the app may not read the theme. */
export async function readThemeUse(admin: Admin): Promise<Record<string, string> | null> {
  if (!(await grantedScopes(admin)).includes(THEME_ACCESS)) return null;
  const [files, { value: snapshot }] = await Promise.all([loadThemeFiles(admin), getSnapshot(admin.shop)]);
  const shown = findThemePlaces(files).flatMap(({ named, place }) =>
    findNamed(snapshot.content, named).map((found) => ({ name: owningName(snapshot.content, found), place })),
  );
  return Object.fromEntries(
    [...Map.groupBy(shown, ({ name }) => name)].map(([name, own]) => [
      name,
      describePlaces(own.map(({ place }) => place)),
    ]),
  );
}
