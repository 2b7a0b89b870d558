import type { ShopDetails } from "~/field-types/input-services";
import { decodeGlobal } from "~/model/decode";
import type { Versioned } from "~/model/errors";
import type { Syntax } from "~/model/metafield";
import { targetsIn } from "~/model/public-content";
import type { TargetIndex } from "~/model/resource";
import { namesOf, type GlobalDefinition } from "~/model/schema";
import type { ReadOnlyReason } from "~/model/shop-state";
import type { Admin } from "~/shopify/gateway.server";
import { loadTargets } from "~/shopify/load-targets.server";
import { loadShopState } from "~/shopify/read-metafields.server";
import { loadShopDetails } from "~/shopify/shop-details.server";
import { themeCodeForGlobal, type ThemeCode } from "~/theme-code/theme-code.server";
import { versioned } from "~/version.server";
import { orderOf } from "./order-globals.server";
import { hasStoredValue } from "./stored-fit";
import { summarizeGlobal, type GlobalSummary } from "./summaries";
import { requireGlobal, valuesFrom, type Values } from "./values.server";

export interface GlobalsPage {
  readOnly: ReadOnlyReason | null;
  globals: GlobalSummary[];
  order: Versioned<string[]>;
}

export async function loadGlobalsPage(admin: Admin): Promise<GlobalsPage> {
  const state = await loadShopState(admin);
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
  targets: TargetIndex;
}

export async function loadValuesPage(admin: Admin, name: string | undefined): Promise<ValuesPage> {
  const [state, shop] = await Promise.all([loadShopState(admin), loadShopDetails(admin)]);
  const global = requireGlobal(state, name);
  return {
    readOnly: state.readOnly,
    syntax: state.schema.syntax,
    global,
    values: valuesFrom(decodeGlobal(state, global)),
    themeCode: themeCodeForGlobal(state, global),
    shop,
    targets: await loadTargets(admin, targetsIn(state, [global], true)),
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
