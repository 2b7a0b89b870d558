export const MAX_PAGE_SIZE = 250;

export interface Connection<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export const NO_NODES: Connection<never> = { nodes: [], pageInfo: { hasNextPage: false, endCursor: null } };

export type FetchPage<Node> = (after: string | null) => Promise<Connection<Node>>;

export async function* eachNode<Node>(fetchPage: FetchPage<Node>): AsyncGenerator<Node> {
  let after: string | null = null;
  do {
    const { nodes, pageInfo }: Connection<Node> = await fetchPage(after);
    yield* nodes;
    after = pageInfo.hasNextPage ? pageInfo.endCursor : null;
  } while (after);
}

export async function allNodes<Node>(fetchPage: FetchPage<Node>): Promise<Node[]> {
  const nodes: Node[] = [];
  for await (const node of eachNode(fetchPage)) nodes.push(node);
  return nodes;
}

export function inBatches<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_unused, batch) =>
    items.slice(batch * size, (batch + 1) * size),
  );
}
