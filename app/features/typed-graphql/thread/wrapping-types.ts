import { GraphQLList, GraphQLNonNull, type GraphQLNamedOutputType, type GraphQLOutputType } from "graphql";

export const required = (type: GraphQLOutputType): GraphQLOutputType =>
  new GraphQLNonNull(type as GraphQLNamedOutputType);

export const listOf = (type: GraphQLOutputType): GraphQLOutputType => new GraphQLList(required(type));
