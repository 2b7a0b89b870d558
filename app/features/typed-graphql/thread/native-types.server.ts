import {
  buildSchema,
  GraphQLInterfaceType,
  GraphQLList,
  GraphQLObjectType,
  isInterfaceType,
  isIntrospectionType,
  isListType,
  isNonNullType,
  isObjectType,
  type GraphQLNamedOutputType,
  type GraphQLNamedType,
  type GraphQLOutputType,
  type GraphQLSchema,
} from "graphql";
import { mapValues } from "~/model/base/json";
import ownerSchema from "../../../../.cache/owner-schema.graphql?raw";
import type { TypedField } from "./field-source";
import { required } from "./wrapping-types";

let parsed: GraphQLSchema | undefined;

function nativeSchema(): GraphQLSchema {
  return (parsed ??= buildSchema(ownerSchema, { assumeValid: true, noLocation: true }));
}

/** A scalar or an enum of Shopify's, which every shop's schema shares. */
export function nativeLeaf(name: string): GraphQLNamedOutputType {
  const type = nativeSchema().getType(name);
  if (!type) throw new Error(`${name} is neither one of Shopify's types nor in VALUE_TYPES.`);
  return type as GraphQLNamedOutputType;
}

/** A shop's own copy of Shopify's types, since owners gain fields. `added` is asked when a type's fields are first needed. */
export function copyNativeTypes(
  added: (typeName: string) => Record<string, TypedField>,
): Map<string, GraphQLNamedType> {
  const types = new Map<string, GraphQLNamedType>();
  const copied = (type: GraphQLOutputType): GraphQLOutputType => {
    if (isNonNullType(type)) return required(copied(type.ofType));
    return isListType(type) ? new GraphQLList(copied(type.ofType)) : (types.get(type.name) as GraphQLOutputType);
  };
  for (const type of Object.values(nativeSchema().getTypeMap()).filter((other) => !isIntrospectionType(other))) {
    if (!isObjectType(type) && !isInterfaceType(type)) {
      types.set(type.name, type);
      continue;
    }
    const config = {
      name: type.name,
      description: type.description,
      interfaces: () => type.getInterfaces().map(({ name }) => types.get(name) as GraphQLInterfaceType),
      fields: () => ({
        ...mapValues(type.toConfig().fields, (field) => ({ ...field, type: copied(field.type) })),
        ...added(type.name),
      }),
    };
    types.set(type.name, isObjectType(type) ? new GraphQLObjectType(config) : new GraphQLInterfaceType(config));
  }
  return types;
}
