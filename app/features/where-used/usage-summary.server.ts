import { z } from "zod";
import { isUnfinished } from "~/model/base/job";
import { findOwningGlobal, namesOf } from "~/model/content/definitions/schema";
import { decodeGlobal } from "~/model/content/shop/shop-state";
import { rowId } from "~/model/content/values/tables";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { ensureIndex } from "~/projections/usage/index-status.server";
import { nameToken, rowTokens, wholeTableTokens } from "~/projections/usage/tokens";
import { formatOwnerCounts, UsageIndex } from "~/projections/usage/usage-queries.server";
import { readThemeUse, type ThemeUse } from "./theme-use.server";

/** With a name, that global's rows are counted too. */
export const readUsageShape = z.object({ name: z.string().optional() });

export interface UsageSummary {
  status: "ready" | "counting" | "unknown";
  /** Such as "12 products", by name or by `table/row id`. `table/` is for those that show all of its rows. */
  users: Record<string, string>;
  /** By name, where the theme shows it by itself. Null where the app may not read the theme. */
  theme: Record<string, string> | null;
  blocks?: ThemeUse["blocks"];
}

export async function readUsage(admin: Admin, { name = "" }: z.infer<typeof readUsageShape>): Promise<UsageSummary> {
  const state = await loadShopState(admin);
  const { awaited } = await ensureIndex(admin, state);
  if (awaited) return { status: isUnfinished(awaited) ? "counting" : "unknown", users: {}, theme: {} };
  const global = findOwningGlobal(state.schema.globals, name);
  const tables = (global ? decodeGlobal(state, global) : []).filter(({ table }) => table.repeatable);
  const subjects = [
    ...state.schema.globals.flatMap(namesOf).map((own) => ({ id: own, tokens: [nameToken(own)] })),
    ...tables.flatMap(({ table, rows }) => [
      { id: `${table.name}/`, tokens: wholeTableTokens(table) },
      ...rows.map((row, position) => ({ id: `${table.name}/${rowId(row)}`, tokens: rowTokens(table, row, position) })),
    ]),
  ];
  const index = await UsageIndex.load(admin.shop);
  const users: UsageSummary["users"] = {};
  for (const { id, tokens } of subjects) users[id] = formatOwnerCounts(await index.tally(tokens));
  const theme = await readThemeUse(admin);
  return { status: "ready", users, theme: theme?.places ?? null, blocks: theme?.blocks };
}
