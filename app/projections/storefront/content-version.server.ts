import { mapValues } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";
import type { PublicContent } from "~/model/content/public/resolve";
import type { Overlays } from "./overlays.server";

/** Guessed layouts follow from the rest, so they are left out, and unchanged content keeps its version across releases. */
export function contentVersion({
  content,
  overlays,
  resourceFields,
  images,
}: {
  content: PublicContent;
  overlays?: Overlays;
  resourceFields?: object;
  /** Owners' own images follow it, and they aren't in `content`. */
  images?: object;
}): string {
  return versionOf({
    ...content,
    ...(resourceFields && { resourceFields }),
    ...(images && { images }),
    ...(overlays && { overlays: mapValues(overlays, (byGlobal) => mapValues(byGlobal, ({ hash }) => hash)) }),
    definitions: mapValues(content.definitions, ({ guess, ...definition }) => definition),
  });
}
