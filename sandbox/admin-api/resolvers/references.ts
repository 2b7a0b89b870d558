import { jsonValueOf } from "../../metafields/value-types.ts";
import type { Resource, ShopData } from "../../shops/shop.ts";
import { paginate, type PageArgs } from "../connection.ts";
import type { Resolvers } from "../context.ts";

interface Stored {
  type: string;
  value: string | null;
}

/** A resource that was deleted is left out. */
function targetsOf({ type, value }: Stored, shop: ShopData): Resource[] {
  const ids = value !== null && type.endsWith("_reference") ? [jsonValueOf({ type, value })].flat() : [];
  return ids.flatMap((id) => shop.resources.get(id as string) ?? []);
}

/** What a metafield and a metaobject's field have in common. */
export const referenceFields: Resolvers[string] = {
  reference: (stored: Stored, _args, { shop }) => (stored.type.startsWith("list.") ? null : targetsOf(stored, shop)[0]),
  references(stored: Stored, args: PageArgs, { shop, isBulk }) {
    if (!/^list\..*_reference$/.test(stored.type) || stored.value === null) return null;
    const targets = targetsOf(stored, shop);
    return paginate(targets, args, (target) => ["", targets.indexOf(target)], isBulk);
  },
};
