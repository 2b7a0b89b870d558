// The last check of a theme's zip. Only what it found is kept, and not the theme.
import { setImmediate as nextTurn } from "node:timers/promises";
import { mapValues } from "~/model/base/json";
import { fullKey } from "~/model/base/metafield";
import { MAX_FILE_BYTES } from "~/model/base/transfer";
import { namesOf, valueMetafield } from "~/model/content/definitions/schema";
import { ACCENTUATE_SETTINGS_METAFIELD } from "~/model/content/definitions/accentuate-settings";
import { referenceKeysIn } from "~/model/content/references/references";
import type { ShopState } from "~/model/content/shop/shop-state";
import { scanTheme, type ThemeScan } from "~/model/theme/scan-theme";
import { db } from "~/platform/db/client.server";
import { withReceivedFile } from "~/platform/http/receive-file.server";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { readThemeZip } from "./read-theme-zip.server";
import { ZIP_TOO_LARGE } from "./theme-limits";

export interface ThemeCheck extends ThemeScan {
  filename: string;
  checkedAt: string;
}

export interface ThemeSummary extends Pick<ThemeCheck, "filename" | "checkedAt"> {
  readCount: number;
  addressCount: number;
}

const LIMIT = { maxBytes: MAX_FILE_BYTES, tooLarge: ZIP_TOO_LARGE };
const MAX_LISTED = 5000;
const MAX_PLACES = 50;

export async function checkTheme({ shop }: Admin, request: Request, filename: string): Promise<ThemeCheck> {
  const { reads, ...others } = await scanTheme(await withReceivedFile(request, readThemeZip, LIMIT), nextTurn);
  const lists = { ...others, reads: reads.map((read) => ({ ...read, places: read.places.slice(0, MAX_PLACES) })) };
  const scan = mapValues<unknown[], unknown[]>(lists, (list) => list.slice(0, MAX_LISTED)) as unknown as ThemeScan;
  const check = { filename, checkedAt: new Date().toISOString(), ...scan };
  const themeCheck = JSON.stringify(check);
  await db.moveNotes.upsert({
    where: { shop },
    create: { shop, themeCheck },
    update: { themeCheck },
    select: { shop: true },
  });
  return check;
}

export async function lastThemeCheck(shop: string): Promise<ThemeCheck | undefined> {
  const row = await db.moveNotes.findUnique({ where: { shop } });
  return row?.themeCheck ? (JSON.parse(row.themeCheck) as ThemeCheck) : undefined;
}

export function summarizeTheme({ filename, checkedAt, reads, addresses }: ThemeCheck): ThemeSummary {
  return { filename, checkedAt, readCount: reads.length, addressCount: addresses.length };
}

/** By scope, the metafields that the app edits, as `namespace.key`. */
export async function editedMetafields(admin: Admin, state: ShopState): Promise<Record<string, string[]>> {
  const closed = await lackingAccess(admin, SCOPES);
  const shop = loadShopDetails(admin);
  const { globals } = state.schema;
  const shared = [
    ...globals.flatMap(namesOf).map(valueMetafield),
    ...(globals.length > 0 ? [ACCENTUATE_SETTINGS_METAFIELD] : []),
  ];
  const entries = SCOPES.filter((scope) => !closed.includes(scope)).map(async (scope) => {
    const { fields } = await loadScopeFields(admin, scope, { state, shop });
    const own = [...fields.filter(({ lock }) => !lock).flatMap(namesOf), ...referenceKeysIn(state.schema, scope.name)];
    return [scope.name, scope.connection ? own : [...shared.map(fullKey), ...own]] as const;
  });
  return Object.fromEntries(await Promise.all(entries));
}
