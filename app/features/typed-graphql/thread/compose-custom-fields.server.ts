import {
  GraphQLID,
  GraphQLBoolean,
  GraphQLEnumType,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLString,
  type GraphQLInterfaceType,
  type GraphQLNamedOutputType,
} from "graphql";
import {
  entryTypesOf,
  fieldTypeNameFor,
  isListType,
  itemsIn,
  itemTypeOf,
  readItem,
  type CustomField,
  type MetaobjectType,
} from "~/model/content/custom-data/custom-fields";
import { sourced, type Hop, type ReadStored, type TypedField, type TypeMarks } from "./field-source";
import { camelCase, inClaimingOrder, metaobjectStem, Names, unionName, type Naming } from "./naming";
import { nativeLeaf } from "./native-types.server";
import { PAGE_ARGUMENTS, withPageSize, type TypeRegistry } from "./type-registry.server";
import { graphqlValue, valueTypeFor } from "./value-types.server";
import { listOf, required } from "./wrapping-types";

const STATUS = new GraphQLEnumType({ name: "MetaobjectStatus", values: { ACTIVE: {}, DRAFT: {} } });

const SYSTEM = new GraphQLObjectType({
  name: "MetaobjectSystem",
  description: "What Shopify keeps about every entry.",
  fields: () => ({
    type: { type: required(GraphQLString) },
    displayName: { type: required(GraphQLString) },
    updatedAt: { type: required(nativeLeaf("DateTime")) },
    status: sourced(
      { type: STATUS, description: "Null where the definition has no publishing." },
      { path: () => ["capabilities", "publishable", "status"].map((name) => ({ name })) },
    ),
  }),
});

/** `union` names the type of a mixed reference. */
function targetOf(registry: TypeRegistry, field: CustomField, union: string): GraphQLNamedOutputType | undefined {
  const kind = /^(\w+)_reference$/.exec(itemTypeOf(field.type))?.[1];
  if (kind !== "metaobject" && kind !== "mixed") return kind ? registry.resource(kind) : undefined;
  const members = entryTypesOf(field, registry.metaobjects).flatMap(({ type }) => registry.entries.get(type) ?? []);
  return registry.oneOf(union, members);
}

/** A value that Shopify took and the app's own checks wouldn't has the same shape, and is passed on as it is. */
function storedReader(type: string): ReadStored {
  const fieldType = type.endsWith("_reference") ? undefined : fieldTypeNameFor(type);
  return (stored) => {
    if (stored?.value == null) return null;
    const items = itemsIn(stored).map((item) => {
      const value = fieldType && readItem(type, item);
      return fieldType && value !== undefined ? graphqlValue(fieldType, value) : item;
    });
    return isListType(type) ? items : items[0];
  };
}

/** `accessor` is the `metafield` or `field` that holds it. */
export function customField(registry: TypeRegistry, field: CustomField, accessor: Hop, union: string): TypedField {
  const description = [field.name, field.description].filter(Boolean).join(". ");
  const target = targetOf(registry, field, union);
  if (target && isListType(field.type))
    return sourced(
      { type: registry.connectionOf(target), args: PAGE_ARGUMENTS, description },
      { path: (args) => [accessor, { name: "references", args: withPageSize(args) }] },
    );
  if (target) return sourced({ type: target, description }, { path: () => [accessor, { name: "reference" }] });
  const known = field.type.endsWith("_reference") ? undefined : fieldTypeNameFor(field.type);
  const type = known && isListType(field.type) ? listOf(valueTypeFor(known)) : valueTypeFor(known);
  return sourced({ type, description }, { path: () => [accessor], isStored: true, read: storedReader(field.type) });
}

function entryFields(registry: TypeRegistry, typeName: string, { fields }: MetaobjectType): Record<string, TypedField> {
  const own: Record<string, TypedField> = {
    id: { type: required(GraphQLID) },
    handle: { type: required(GraphQLString) },
    system: sourced({ type: required(SYSTEM) }, { isGroup: true }),
  };
  const names = new Names(Object.keys(own));
  for (const field of inClaimingOrder(fields, ({ key }) => key)) {
    const name = names.claim(camelCase(field.key), field.key);
    own[name] = customField(
      registry,
      field,
      { name: "field", args: { key: JSON.stringify(field.key) } },
      unionName(typeName, name),
    );
  }
  return own;
}

/** Adds a type for each metaobject definition. Gives the root fields that list and find their entries. */
export function addMetaobjectTypes(registry: TypeRegistry, naming: Naming): Record<string, TypedField> {
  const root: Record<string, TypedField> = {};
  for (const definition of registry.metaobjects) {
    const name = registry.names.claim(`${metaobjectStem(definition.type, naming)}Metaobject`, definition.type);
    const entry = new GraphQLObjectType({
      name,
      description: `${definition.name} (${definition.type})`,
      interfaces: [registry.types.get("Node") as GraphQLInterfaceType],
      fields: () => entryFields(registry, name, definition),
      extensions: { nativeName: "Metaobject", metaobjectType: definition.type } satisfies TypeMarks,
    });
    registry.entries.set(definition.type, registry.add(entry));
    const single = name.replace(/^./, (first) => first.toLowerCase());
    const type = JSON.stringify(definition.type);
    root[single] = sourced(
      { type: entry, args: { handle: { type: new GraphQLNonNull(GraphQLString) } } },
      {
        path: ({ handle = "" }) => [
          { name: "metaobjectByHandle", args: { handle: `{type: ${type}, handle: ${handle}}` } },
        ],
      },
    );
    root[single.replace(/Metaobject(_\w{6})?$/, "Metaobjects$1")] = sourced(
      {
        type: required(registry.connectionOf(entry)),
        args: {
          ...PAGE_ARGUMENTS,
          query: { type: GraphQLString, description: "In Shopify's search syntax" },
          sortKey: { type: GraphQLString, description: "`id`, `display_name` or `updated_at`" },
          reverse: { type: GraphQLBoolean },
        },
      },
      { path: (args) => [{ name: "metaobjects", args: { ...withPageSize(args), type } }] },
    );
  }
  return root;
}
