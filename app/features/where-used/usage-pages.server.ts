import { NotFound } from "~/model/base/errors";
import { own, parseJson } from "~/model/base/json";
import { findOwningGlobal, partsOf } from "~/model/content/definitions/schema";
import { everydayOf } from "~/model/content/layers/layers.server";
import { isDead, listTargets } from "~/model/content/references/targets";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { rowId, rowLabel } from "~/model/content/values/tables";
import { storable } from "~/platform/db/storable";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { summarizeOwners, type OwnerSummary } from "~/platform/shopify/owners/owner-queries.server";
import { ensureIndex, type IndexStatus } from "~/projections/usage/index-status.server";
import { isReferenceToken, MALFORMED, nameToken, rowTokens, wholeTableTokens } from "~/projections/usage/tokens";
import { formatOwnerCounts, totalOf, UsageIndex } from "~/projections/usage/usage-queries.server";

const PAGE_SIZE = 25;

/** Something whose users can be listed. */
export interface Subject {
  title: string;
  back: { content: string; url: string };
  tokens: string[];
}

export type FindSubject = (state: ShopState, index: UsageIndex) => Subject;

/** `row` is a row's id or key, or empty for all rows at once. */
export function contentSubject(name = "", row: string | null = null): FindSubject {
  return (state) => {
    const global = findOwningGlobal(state.schema.globals, name);
    const part = global && partsOf(global).find((candidate) => candidate.name === name);
    if (!part) throw new NotFound(`There is no field or section called “${name}”.`);
    const back = { content: global.label, url: `/app/globals/${global.name}` };
    if (row === null) return { title: `Where ${part.label} is used`, back, tokens: [nameToken(name)] };
    const { table, rows = [] } = decodeGlobal(state, global).find((decoded) => decoded.table.name === name) ?? {};
    if (table && row === "")
      return { title: `Where all of ${table.label} is shown`, back, tokens: wholeTableTokens(table) };
    const position = rows.findIndex((each) => rowId(each) === row || each.key === row);
    const found = rows[position];
    if (!table || !found) throw new NotFound("There is no such row. It may have been deleted.");
    return {
      title: `Where ${rowLabel(table, found, position)} is used`,
      back,
      tokens: rowTokens(table, found, position),
    };
  };
}

export function brokenTokens(state: ShopState, index: UsageIndex): string[] {
  // A row that a schedule hides for a while isn't gone, and nor is one that it adds.
  const versions = [...new Set([state, everydayOf(state)])].map(listTargets);
  return index.tokens.filter(
    (token) => isReferenceToken(token) && versions.every((targets) => isDead(targets, parseJson(token))),
  );
}

const HEALTH = { content: "Health", url: "/app/health" };

/** `only` narrows them to one token. */
export function brokenSubject(only: string | null = null): FindSubject {
  return (state, index) => ({
    title: "Broken references",
    back: HEALTH,
    tokens: brokenTokens(state, index).filter((token) => token === (only ?? token)),
  });
}

export function faultSubject(kind: string | undefined, only: string | null): FindSubject {
  const subjects: Record<string, FindSubject> = {
    broken: brokenSubject(only),
    malformed: () => ({ title: "Malformed references", back: HEALTH, tokens: [MALFORMED] }),
  };
  const subject = own(subjects, kind ?? "");
  if (!subject) throw new NotFound("There is no such page.");
  return subject;
}

export interface UsagePage extends Omit<Subject, "tokens">, IndexStatus {
  count: number;
  users: string;
  owners: OwnerSummary[];
  next: string | null;
}

export async function loadUsagePage(
  admin: Admin,
  findSubject: FindSubject,
  after: string | null,
  size = PAGE_SIZE,
): Promise<UsagePage> {
  const state = await loadShopState(admin);
  // The status comes first, so that counts from before a scan's end are never taken for complete.
  const status = await ensureIndex(admin, state);
  const index = await UsageIndex.load(admin.shop);
  const { tokens, ...subject } = findSubject(state, index);
  const tally = await index.tally(tokens);
  const ids = await index.ownerIds(tokens, size + 1, storable(after ?? ""));
  return {
    ...subject,
    ...status,
    count: totalOf(tally),
    users: formatOwnerCounts(tally),
    owners: await summarizeOwners(admin, ids.slice(0, size)),
    next: ids.length > size ? (ids[size - 1] ?? null) : null,
  };
}
