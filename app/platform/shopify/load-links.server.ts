import { targetKey, type Target, type TargetIndex } from "~/model/base/resource";
import type { Admin } from "./gateway.server";
import { requireTargetKind } from "./linkable-kinds.server";
import { Resources, withoutMetafields } from "./resources.server";

/** Looks up what values point at, in a few requests for each kind. */
export async function loadTargets(admin: Admin, targets: Target[]): Promise<TargetIndex> {
  const index: TargetIndex = Object.fromEntries(targets.map((target) => [targetKey(target), null]));
  for (const [kind, ofKind] of Map.groupBy(targets, (target) => target.kind)) {
    const resources = new Resources(admin, requireTargetKind(kind));
    const ids = new Set(ofKind.flatMap(({ id }) => id ?? []));
    for (const resource of await resources.findMany([...ids])) index[resource.id] = withoutMetafields(resource);
    const handles = ofKind.flatMap(({ id, handle }) => (id ? [] : (handle ?? [])));
    for (const [handle, resource] of await resources.findByHandles(handles))
      index[targetKey({ kind, handle })] = withoutMetafields(resource);
  }
  return index;
}
