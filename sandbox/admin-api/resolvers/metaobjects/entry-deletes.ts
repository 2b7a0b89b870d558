import { randomUUID } from "node:crypto";
import { GraphQLError } from "graphql";
import { isAnotherApps } from "../../../metafields/names.ts";
import { takeFault } from "../../../shops/faults.ts";
import { definitionOfType, entriesOfType, removeEntry, resolveType } from "../../../shops/metaobjects.ts";
import { findResource, type Metaobject } from "../../../shops/shop.ts";
import { requireAccessToType } from "../../access.ts";
import { announceChanges } from "../../announce-changes.ts";
import { inBackground } from "../../background.ts";
import { requireGid, type Context, type Resolvers } from "../../context.ts";
import { NOT_AUTHORIZED, NOT_FOUND, refusal, REFUSED, userError, type UserError } from "./errors.ts";

/** A job that isn't among these is done. */
const runningJobs = new Set<string>();

function checkAllowed(entries: Metaobject[], { shop, caller }: Context): UserError | undefined {
  for (const { type } of entries) requireAccessToType(caller, type, "metaobject");
  if (entries.some(({ type }) => isAnotherApps(type, caller.appId))) return NOT_AUTHORIZED;
  return takeFault(shop.faults, "refuseWrites") ? REFUSED : undefined;
}

export const metaobjectDeleteResolvers: Resolvers = {
  QueryRoot: { job: (_root, { id }: { id: string }) => ({ id, done: !runningJobs.has(id) }) },
  Mutation: {
    metaobjectDelete(_root, { id }: { id: string }, context) {
      const entry = findResource(context.shop, "Metaobject", requireGid(id));
      if (!entry) return refusal(NOT_FOUND);
      const error = checkAllowed([entry], context);
      if (error) return refusal(error);
      removeEntry(context.shop, entry);
      context.changes.set(entry, "delete");
      return { deletedId: id, userErrors: [] };
    },
    metaobjectBulkDelete(_root, { where }: { where: { ids?: string[] | null; type?: string | null } }, context) {
      const { shop, caller } = context;
      if ((where.ids == null) === (where.type == null))
        throw new GraphQLError("MetaobjectBulkDeleteWhereCondition requires exactly one of type, ids", {
          extensions: { code: "INVALID_FIELD_ARGUMENTS" },
        });
      const type = resolveType(where.type ?? "", caller.appId);
      if (!where.ids && !definitionOfType(shop, type))
        return refusal(
          userError(["where", "type"], "RECORD_NOT_FOUND", `No metaobject definition exists for type "${type}"`),
        );
      const entries =
        where.ids?.flatMap((id) => findResource(shop, "Metaobject", requireGid(id)) ?? []) ?? entriesOfType(shop, type);
      const error = checkAllowed(entries, context);
      if (error) return refusal(error);
      const id = `gid://shopify/Job/${randomUUID()}`;
      runningJobs.add(id);
      inBackground(context, () => {
        for (const entry of entries) removeEntry(shop, entry);
        runningJobs.delete(id);
        announceChanges({ ...context, changes: new Map(entries.map((entry) => [entry, "delete"])) });
      });
      return { job: { id, done: false }, userErrors: [] };
    },
  },
};
