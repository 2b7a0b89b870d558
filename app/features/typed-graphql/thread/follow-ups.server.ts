import { setImmediate as nextTurn } from "node:timers/promises";
import { GraphQLError } from "graphql";
import { linkKey, type ResourceLink } from "~/model/base/resource";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { inBatches, MAX_PAGE_SIZE } from "~/platform/shopify/queries/paging";
import type { Pointers } from "./field-source";
import { MAX_COST, tooCostly } from "./limits";
import { costOf, MAX_REQUEST_COST, type NativeField } from "./native-query";
import { IDENTITY, type QueryStep } from "./plan-query.server";
import type { NativeError } from "./reshape.server";

export type AskShopify = (fields: NativeField[]) => Promise<{ data?: unknown; errors?: NativeError[] }>;
type Nodes = Map<string, unknown>;

const linksIn = (pointers: Pointers): ResourceLink[] =>
  Array.isArray(pointers) ? pointers.flatMap(linksIn) : pointers ? [pointers] : [];

/** A resource that is gone is null, or is left out where it is one of several in a cell. */
function replaced(pointers: Pointers, nodes: Nodes, isCell: boolean): unknown {
  if (!Array.isArray(pointers)) return (pointers && nodes.get(linkKey(pointers))) ?? null;
  const items = pointers.map((item) => replaced(item, nodes, true));
  return isCell ? items.filter(Boolean) : items;
}

/** Reads the resources that globals point at. They are stored as JSON, so Shopify can't follow them within a request. */
export class FollowUps {
  readonly #admin: Admin;
  readonly #ask: AskShopify;
  readonly #gathering = new Map<QueryStep, { targets: ResourceLink[]; nodes: Promise<Nodes> }>();
  #cost: number;

  constructor(admin: Admin, ask: AskShopify, costSoFar: number) {
    this.#admin = admin;
    this.#ask = ask;
    this.#cost = costSoFar;
  }

  /** All the rows of one field make one request. */
  async find(step: QueryStep, pointers: Pointers): Promise<unknown> {
    const targets = this.#gathering.get(step)?.targets ?? [];
    const batch = this.#gathering.get(step) ?? { targets, nodes: this.#load(step, targets) };
    this.#gathering.set(step, batch);
    targets.push(...linksIn(pointers));
    return replaced(pointers, await batch.nodes, !step.source?.isRepeated);
  }

  async #load(step: QueryStep, targets: ResourceLink[]): Promise<Nodes> {
    await nextTurn();
    this.#gathering.delete(step);
    const children = step.followUp ?? [];
    const each = 1 + costOf(children);
    const distinct = [...new Map(targets.map((target) => [linkKey(target), target])).values()];
    if (each > MAX_REQUEST_COST) throw tooCostly(each, MAX_REQUEST_COST);
    // A request for nodes costs the same however many ids it has.
    if ((this.#cost += each * Math.ceil(distinct.length / MAX_PAGE_SIZE)) > MAX_COST) throw tooCostly(this.#cost);
    // Accentuate stores handles.
    const byHandle = await loadLinks(
      this.#admin,
      distinct.filter(({ id }) => !id),
    );
    const idOf = (target: ResourceLink): string | undefined => target.id ?? byHandle[linkKey(target)]?.id;
    const byId: Nodes = new Map();
    for (const ids of inBatches(
      distinct.flatMap((target) => idOf(target) ?? []),
      MAX_PAGE_SIZE,
    )) {
      const { data, errors: [error] = [] } = await this.#ask([
        { alias: "nodes", call: `nodes(ids: ${JSON.stringify(ids)})`, children },
      ]);
      if (error) throw new GraphQLError(error.message, { extensions: error.extensions });
      for (const node of (data as { nodes: (Record<string, string> | null)[] }).nodes)
        byId.set(node?.[IDENTITY] ?? "", node);
    }
    return new Map(distinct.map((target) => [linkKey(target), byId.get(idOf(target) ?? "none")]));
  }
}
