import { GraphQLError } from "graphql";

export interface PageArgs {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
  reverse?: boolean;
}

export const PAGE_ARGS = ["first", "after", "last", "before", "reverse"];

/** A sort value, then the id that breaks ties. */
export type Position = [string, number];

export interface Connection<Node> {
  nodes: Node[];
  edges: { node: Node; cursor: string }[];
  pageInfo: { hasNextPage: boolean; hasPreviousPage: boolean; startCursor: string | null; endCursor: string | null };
}

const MAX_PAGE_SIZE = 250;
export const MAX_PAGED = 25_000;

function compare([textA, idA]: Position, [textB, idB]: Position): number {
  return textA === textB ? idA - idB : textA < textB ? -1 : 1;
}

function decodeCursor(cursor: string): Position {
  const [, id, text] = /^(\d+):(.*)$/s.exec(Buffer.from(cursor, "base64url").toString()) ?? [];
  if (text === undefined) throw new GraphQLError("Invalid cursor for current pagination sort.");
  return [text, Number(id)];
}

/** A cursor holds a position rather than an offset, so paging stays right while items come and go. */
export function paginate<Node>(
  items: Node[],
  args: PageArgs,
  positionOf: (item: Node) => Position,
  isBulk = false,
  maxSize = MAX_PAGE_SIZE,
): Connection<Node> {
  const size = isBulk ? items.length : (args.first ?? args.last);
  if (size == null) throw new GraphQLError("you must provide one of first or last");
  if (!isBulk && (size < 0 || size > maxSize)) throw new GraphQLError(`first or last must be from 0 to ${maxSize}`);

  const order = (a: Position, b: Position): number => (args.reverse ? compare(b, a) : compare(a, b));
  const sorted = items.map((node) => ({ node, position: positionOf(node) }));
  sorted.sort((a, b) => order(a.position, b.position));
  const [after, before] = [args.after, args.before].map((cursor) => cursor && decodeCursor(cursor));
  const between = sorted.filter(
    ({ position }) => (!after || order(position, after) > 0) && (!before || order(position, before) < 0),
  );
  if (!isBulk && sorted.length - between.length >= MAX_PAGED)
    throw new GraphQLError(`Pagination is limited to ${MAX_PAGED} objects.`);
  const page = args.first == null ? between.slice(Math.max(0, between.length - size)) : between.slice(0, size);
  const edges = page.map(({ node, position: [text, id] }) => ({
    node,
    cursor: Buffer.from(`${id}:${text}`).toString("base64url"),
  }));
  return {
    nodes: page.map(({ node }) => node),
    edges,
    pageInfo: {
      hasNextPage: page.length > 0 && page.at(-1) !== sorted.at(-1),
      hasPreviousPage: page.length > 0 && page[0] !== sorted[0],
      startCursor: edges[0]?.cursor ?? null,
      endCursor: edges.at(-1)?.cursor ?? null,
    },
  };
}
