import { jsonValueOf } from "../../metafields/value-types.ts";
import { definitionOfType, displayNameOf, entriesOfType, findEntry, valueIn } from "../../shops/metaobjects.ts";
import {
  numericId,
  type Metaobject,
  type MetaobjectDefinition,
  type MetaobjectField,
  type ShopData,
} from "../../shops/shop.ts";
import { paginate, type PageArgs } from "../connection.ts";
import { notImplemented, type Resolvers } from "../context.ts";
import { oneOf, type ListArgs } from "../listing.ts";
import { search } from "../search.ts";
import { referenceFields } from "./references.ts";
import { isListed, searchIndex } from "../../shops/list-index.ts";

interface FieldValue {
  key: string;
  type: string;
  value: string | null;
  definition: MetaobjectField;
}

/** A field that is empty is there all the same, with no value. */
function fieldsOf(shop: ShopData, entry: Metaobject): FieldValue[] {
  const fields = definitionOfType(shop, entry.type)?.fields ?? [];
  return fields.map((definition) => ({
    key: definition.key,
    type: definition.type,
    value: valueIn(entry, definition.key),
    definition,
  }));
}

export const metaobjectResolvers: Resolvers = {
  QueryRoot: {
    metaobject: oneOf("Metaobject"),
    metaobjectByHandle: (_root, { handle }: { handle: Metaobject }, { shop }) => findEntry(shop, handle),
    metaobjects: (_root, args: ListArgs & { type: string }, { shop, isBulk }) => {
      const nameOf = (entry: Metaobject): string[] => [displayNameOf(shop, entry)];
      const sorts: Record<string, (entry: Metaobject) => string> = {
        id: () => "",
        display_name: (entry) => displayNameOf(shop, entry).toLowerCase(),
        updated_at: ({ updatedAt }) => updatedAt,
      };
      const textOf = sorts[args.sortKey ?? "id"];
      if (!textOf) throw notImplemented(`sorting metaobjects by ${args.sortKey ?? ""}`);
      const found = searchIndex(shop, (indexed) =>
        search(entriesOfType(indexed, args.type), args.query, {
          default: nameOf,
          display_name: nameOf,
          handle: ({ handle }) => [handle],
        }),
      );
      return paginate(found, args, (entry) => [textOf(entry), numericId(entry.id)], isBulk);
    },
    metaobjectDefinitionByType: (_root, { type }: { type: string }, { shop }) => definitionOfType(shop, type),
    metaobjectDefinitions: (_root, args: PageArgs, { shop }) =>
      paginate(
        shop.metaobjectDefinitions.filter(({ id }) => isListed(shop, numericId(id))),
        args,
        ({ id }) => ["", numericId(id)],
      ),
  },
  Metaobject: {
    displayName: (entry: Metaobject, _args, { shop }) => displayNameOf(shop, entry),
    definition: ({ type }: Metaobject, _args, { shop }) => definitionOfType(shop, type),
    capabilities: ({ type, status }: Metaobject, _args, { shop }) => ({
      publishable: definitionOfType(shop, type)?.isPublishable ? { status } : null,
    }),
    fields: (entry: Metaobject, _args, { shop }) => fieldsOf(shop, entry),
    field: (entry: Metaobject, { key }: { key: string }, { shop }) =>
      fieldsOf(shop, entry).find((field) => field.key === key),
  },
  MetaobjectField: {
    ...referenceFields,
    jsonValue: ({ type, value }: FieldValue) => value && jsonValueOf({ type, value }),
  },
  MetaobjectDefinition: {
    access: ({ storefront }: MetaobjectDefinition) => ({ storefront }),
    capabilities: ({ isPublishable }: MetaobjectDefinition) => ({ publishable: { enabled: isPublishable } }),
    fieldDefinitions: ({ fields }: MetaobjectDefinition) => fields,
    metaobjectsCount: ({ type }: MetaobjectDefinition, _args, { shop }) => entriesOfType(shop, type).length,
  },
  MetaobjectFieldDefinition: { type: ({ type }: MetaobjectField) => ({ name: type }) },
};
