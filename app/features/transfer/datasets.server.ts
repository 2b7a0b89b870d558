import { requireGlobal } from "~/features/content/values.server";
import { InvalidInput } from "~/model/base/errors";
import type { ShopState } from "~/model/content/shop-state";
import { requireGranted } from "~/platform/shopify/access.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { findScope, SCOPES } from "~/platform/shopify/scopes.server";
import { globalsSheet } from "./content/globals-sheet.server";
import { sectionSheet } from "./content/section-sheet.server";
import { entriesSheet } from "./metaobjects/entries-sheet.server";
import type { Dataset } from "./planning/dataset";
import { referencesSheet } from "./references/references-sheet.server";

/** The target that is a JSON file instead of a sheet. */
export const SETUP = "setup";

export function splitTarget(target: string): { kind: string; name: string } {
  const [kind = "", ...rest] = target.split(":");
  return { kind, name: rest.join(":") };
}

export function isOfEntries(target: string): boolean {
  return splitTarget(target).kind === "metaobject";
}

export async function openDataset(admin: Admin, state: ShopState, target: string): Promise<Dataset> {
  const { kind, name } = splitTarget(target);
  if (target === "globals") return globalsSheet(admin, state);
  if (isOfEntries(target)) return entriesSheet(admin, name);
  if (kind === "references" && findScope(name)) return referencesSheet(admin, state, await requireGranted(admin, name));
  const global = kind === "section" ? requireGlobal(state, name) : undefined;
  if (global?.kind === "section") return sectionSheet(admin, state, global);
  const scopes = SCOPES.map((scope) => scope.name).join(", ");
  throw new InvalidInput({
    target: global
      ? `${global.label} is a field, not a section. Use the target “globals”.`
      : `Use globals, section:<name>, references:<scope>, metaobject:<type> or setup. The scopes are ${scopes}.`,
  });
}
