import { requireGlobal } from "~/globals/values.server";
import { InvalidInput } from "~/model/errors";
import type { ShopState } from "~/model/shop-state";
import { requireGranted } from "~/references/access.server";
import type { Admin } from "~/shopify/gateway.server";
import { findScope, SCOPES } from "~/shopify/scopes.server";
import { globalsSheet } from "./content/globals-sheet.server";
import { sectionSheet } from "./content/section-sheet.server";
import { entriesSheet } from "./metaobjects/entries-sheet.server";
import { referencesSheet } from "./references/references-sheet.server";
import type { SheetTarget } from "./sheet-target";

/** The target that is a JSON file instead of a sheet. */
export const SETUP = "setup";

export function splitTarget(target: string): { kind: string; name: string } {
  const [kind = "", ...rest] = target.split(":");
  return { kind, name: rest.join(":") };
}

export function isOfEntries(target: string): boolean {
  return splitTarget(target).kind === "metaobject";
}

export async function openTarget(admin: Admin, state: ShopState, target: string): Promise<SheetTarget> {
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
