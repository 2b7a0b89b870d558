import { GraphQLError, Kind, parse, visit, type DocumentNode, type SelectionSetNode } from "graphql";

const MAX_QUERY_CHARACTERS = 50_000;
export const MAX_DEPTH = 15;
export const MAX_FIELDS = 3000;
export const MAX_COST = 3000;
export const MAX_VALUES = 200_000;
export const MAX_ANSWER_CHARACTERS = 32_000_000;
export const MAX_ARGUMENT_CHARACTERS = 250_000;
/** In all of a query's `node` and `nodes`, whose cost doesn't grow with them. */
export const MAX_IDS = 2500;
/** Each is a request of its own. */
export const MAX_FOLLOW_UPS = 40;
const MAX_ALIAS_LENGTH = 255;
const MAX_TOKENS = 10_000;
// Validation compares every pair of fields of one name, and of fragments.
const MAX_NAMESAKES = 200;
// The usual introspection query has about 220.
const MAX_INTROSPECTION_FIELDS = 400;
const MAX_INTROSPECTION_ALIASES = 10;

export function queryError(code: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}

export const tooLarge = (message: string): GraphQLError => queryError("MAX_SIZE_EXCEEDED", message);
export const tooDeep = (): GraphQLError =>
  queryError("MAX_DEPTH_EXCEEDED", `A query may nest at most ${MAX_DEPTH} levels.`);

export function tooCostly(cost: number, limit = MAX_COST): GraphQLError {
  return queryError(
    "MAX_COST_EXCEEDED",
    `This would cost about ${cost} of Shopify's points, and the limit is ${limit}. Ask for smaller pages or less nesting.`,
  );
}

/** Parses a query that is small enough to validate quickly. */
export function parseWithinLimits(query: string): DocumentNode {
  if (query.length > MAX_QUERY_CHARACTERS)
    throw tooLarge(`A query may have at most ${MAX_QUERY_CHARACTERS} characters.`);
  let document: DocumentNode;
  try {
    document = parse(query, { maxLexicalTokens: MAX_TOKENS });
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    throw (error as Error).message.includes(`${MAX_TOKENS} tokens`)
      ? tooLarge(`A query may have at most ${MAX_TOKENS} words and signs.`)
      : error;
  }
  const counts = new Map<string, number>();
  const count = (name: string): void => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    if ((counts.get(name) ?? 0) > MAX_NAMESAKES)
      throw tooLarge(`A query may use ${name} at most ${MAX_NAMESAKES} times.`);
  };
  visit(document, {
    Field(node, _key, _parent, path) {
      if (path.filter((key) => key === "selectionSet").length > MAX_DEPTH * 3) throw tooDeep();
      if ((node.alias?.value.length ?? 0) > MAX_ALIAS_LENGTH)
        throw tooLarge(`An alias may have at most ${MAX_ALIAS_LENGTH} characters.`);
      count(`“${(node.alias ?? node.name).value}”`);
    },
    FragmentSpread: () => {
      count("fragments");
    },
  });
  return document;
}

/** Fragments and aliases could otherwise ask for the whole schema many times over. */
export function requireModestIntrospection({ definitions }: DocumentNode): void {
  const fragments = new Map(
    definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [])),
  );
  let fields = 0;
  let aliases = 0;
  let steps = 0;
  const walk = (selectionSet: SelectionSetNode | undefined, isInside: boolean): void => {
    for (const node of selectionSet?.selections ?? []) {
      if ((steps += 1) > MAX_FIELDS * 4)
        throw tooLarge(`With its fragments spread, a query may have at most ${MAX_FIELDS} fields.`);
      if (node.kind === Kind.FRAGMENT_SPREAD) walk(fragments.get(node.name.value)?.selectionSet, isInside);
      else if (node.kind === Kind.INLINE_FRAGMENT) walk(node.selectionSet, isInside);
      else if (
        isInside &&
        ((fields += 1) > MAX_INTROSPECTION_FIELDS || (node.alias && (aliases += 1) > MAX_INTROSPECTION_ALIASES))
      )
        throw tooLarge("This asks for too much of the schema at once.");
      else walk(node.selectionSet, isInside || /^__(schema|type)$/.test(node.name.value));
    }
  };
  for (const node of definitions) if (node.kind === Kind.OPERATION_DEFINITION) walk(node.selectionSet, false);
}
