import { linkKey, type ResourceLink, type LinkIndex } from "~/model/base/resource";
import type { Admin } from "../client/gateway.server";
import { requireLinkableKind } from "./linkable-kinds.server";
import { Resources, withoutMetafields } from "./resources.server";

/** Looks up what values point at, in a few requests for each kind. */
export async function loadLinks(admin: Admin, targets: ResourceLink[]): Promise<LinkIndex> {
  const index: LinkIndex = Object.fromEntries(targets.map((target) => [linkKey(target), null]));
  for (const [kind, ofKind] of Map.groupBy(targets, (target) => target.kind)) {
    const resources = new Resources(admin, requireLinkableKind(kind));
    const ids = new Set(ofKind.flatMap(({ id }) => id ?? []));
    for (const resource of await resources.findMany([...ids])) index[resource.id] = withoutMetafields(resource);
    const handles = ofKind.flatMap(({ id, handle }) => (id ? [] : (handle ?? [])));
    for (const [handle, resource] of await resources.findByHandles(handles))
      index[linkKey({ kind, handle })] = withoutMetafields(resource);
  }
  return index;
}
