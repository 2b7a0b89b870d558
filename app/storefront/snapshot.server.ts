import { buildContent, publicValue } from "~/model/public-content";
import { referenceKey } from "~/model/references";
import type { PublicContent } from "~/model/resolve";
import type { ShopState } from "~/model/shop-state";
import { versionOf } from "~/version.server";

/** All that the proxy knows of a shop. Private content never enters it. */
export interface Snapshot {
  version: string;
  content: PublicContent;
  /** By scope, the `namespace.name` of its reference fields. */
  referenceKeys: Record<string, string[]>;
}

export function buildSnapshot(state: ShopState): Snapshot {
  const content = buildContent(state, { view: publicValue });
  const referenceKeys: Record<string, string[]> = {};
  for (const [scope, fields] of Map.groupBy(state.schema.referenceFields, (field) => field.scope)) {
    referenceKeys[scope] = fields.map(referenceKey);
  }
  return { version: versionOf(content), content, referenceKeys };
}
