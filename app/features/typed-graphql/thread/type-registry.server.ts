import {
  GraphQLInt,
  GraphQLObjectType,
  GraphQLString,
  GraphQLUnionType,
  type GraphQLFieldConfigArgumentMap,
  type GraphQLNamedOutputType,
  type GraphQLNamedType,
} from "graphql";
import type { MetaobjectType } from "~/model/content/custom-data/custom-fields";
import { findScope } from "~/platform/shopify/resources/scopes.server";
import type { TypedField } from "./field-source";
import { Names } from "./naming";
import { copyNativeTypes } from "./native-types.server";
import { listOf, required } from "./wrapping-types";

const DEFAULT_PAGE_SIZE = "25";

export const PAGE_ARGUMENTS: GraphQLFieldConfigArgumentMap = {
  first: { type: GraphQLInt, description: `${DEFAULT_PAGE_SIZE} where neither this nor \`last\` is given` },
  after: { type: GraphQLString },
  last: { type: GraphQLInt },
  before: { type: GraphQLString },
};

export function withPageSize(args: Record<string, string>): Record<string, string> {
  return "first" in args || "last" in args ? args : { ...args, first: DEFAULT_PAGE_SIZE };
}

/** The named types of one shop's schema. */
export class TypeRegistry {
  readonly types: Map<string, GraphQLNamedType>;
  readonly names: Names;
  /** By metaobject type. */
  readonly entries = new Map<string, GraphQLObjectType>();
  readonly metaobjects: MetaobjectType[];

  constructor(metaobjects: MetaobjectType[], addedFields: (typeName: string) => Record<string, TypedField>) {
    this.metaobjects = metaobjects;
    this.types = copyNativeTypes(addedFields);
    this.names = new Names([...this.types.keys(), "Globals", "GlobalReference"]);
  }

  add<Type extends GraphQLNamedType>(type: Type): Type {
    this.types.set(type.name, type);
    return type;
  }

  named(name: string): GraphQLObjectType {
    return this.types.get(name) as GraphQLObjectType;
  }

  /** A union, unless there is only one member. Nothing where there is none. */
  oneOf(name: string, members: GraphQLObjectType[]): GraphQLNamedOutputType | undefined {
    if (members.length < 2) return members[0];
    return (
      (this.types.get(name) as GraphQLUnionType | undefined) ?? this.add(new GraphQLUnionType({ name, types: members }))
    );
  }

  /** What a reference to a product, a file or any other kind but a metaobject leads to. */
  resource(kind: string): GraphQLNamedOutputType | undefined {
    if (kind === "file") return this.named("FileReference");
    return this.named(findScope(kind)?.typeName ?? "");
  }

  connectionOf(node: GraphQLNamedOutputType): GraphQLObjectType {
    const name = `${node.name}Connection`;
    if (this.types.has(name)) return this.named(name);
    const edge = new GraphQLObjectType({
      name: `${node.name}Edge`,
      fields: { cursor: { type: required(GraphQLString) }, node: { type: required(node) } },
    });
    const fields = {
      nodes: { type: required(listOf(node)) },
      edges: { type: required(listOf(this.add(edge))) },
      pageInfo: { type: required(this.named("PageInfo")) },
    };
    return this.add(new GraphQLObjectType({ name, fields }));
  }
}
