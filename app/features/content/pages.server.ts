import { themeCodeForGlobal, type ThemeCode } from "~/features/theme-code/theme-code.server";
import type { Versioned } from "~/model/base/errors";
import type { Syntax } from "~/model/base/metafield";
import type { LinkIndex, ShopDetails } from "~/model/base/resource";
import { versioned } from "~/model/base/version.server";
import { translatedLanguages } from "~/model/content/translations/localize";
import { linksIn } from "~/model/content/public/public-content";
import { namesOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ReadOnlyReason, type ShopState } from "~/model/content/shop/shop-state";
import { hasStoredValue } from "~/model/content/shop/check-against-stored";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { orderOf } from "./order-globals.server";
import { summarizeGlobal, type GlobalSummary } from "./summaries";
import { requireGlobal, requireRenamedGlobal, valuesFrom, type Values } from "./values.server";

export interface GlobalsPage {
  readOnly: ReadOnlyReason | null;
  globals: GlobalSummary[];
  order: Versioned<string[]>;
}

export function globalsPageOf(state: ShopState): GlobalsPage {
  const globals = state.schema.globals.map((global) => summarizeGlobal(state, global));
  return { readOnly: state.readOnly, globals, order: orderOf(state.schema) };
}

export interface ValuesPage {
  readOnly: ReadOnlyReason | null;
  syntax: Syntax;
  global: GlobalDefinition;
  values: Values;
  themeCode: ThemeCode;
  shop: ShopDetails;
  targets: LinkIndex;
  translatedInto: string[];
}

export async function valuesPageOf(
  admin: Admin,
  state: ShopState,
  shop: ShopDetails,
  name: string | undefined,
): Promise<ValuesPage> {
  const global = requireRenamedGlobal(state, name);
  return {
    readOnly: state.readOnly,
    syntax: state.schema.syntax,
    global,
    values: valuesFrom(decodeGlobal(state, global)),
    themeCode: themeCodeForGlobal(state, global, shop),
    shop,
    translatedInto: translatedLanguages(state, shop, global.name).map((language) => language.name),
    targets: await loadLinks(admin, linksIn(state, [global], true)),
  };
}

export interface DefinitionPage {
  readOnly: ReadOnlyReason | null;
  /** Null while it is being created. */
  saved: Versioned<GlobalDefinition> | null;
  takenNames: string[];
  shop: ShopDetails;
  namesWithValues: string[];
}

export async function loadDefinitionPage(admin: Admin, name?: string): Promise<DefinitionPage> {
  const [state, shop] = await Promise.all([loadShopState(admin), loadShopDetails(admin)]);
  const global = name === undefined ? undefined : requireGlobal(state, name);
  return {
    readOnly: state.readOnly,
    saved: global ? versioned(global) : null,
    shop,
    takenNames: state.schema.globals.filter((other) => other !== global).flatMap(namesOf),
    namesWithValues: global ? namesOf(global).filter((own) => hasStoredValue(state, own)) : [],
  };
}
