import { mapValues, own } from "~/model/base/json";
import { findField, type PublicContent, type Resolved } from "~/model/content/public/resolve";
import { findNamed } from "~/model/render/render-block";
import type { Snapshot } from "./snapshot.server";

export interface Narrowing {
  /** By scope, the reference fields to read. */
  keys: Record<string, string[]>;
  /** Where only one global's content is wanted of them. */
  global?: string;
}

export function owningName(content: PublicContent, resolved: Resolved): string {
  return "field" in resolved ? (findField(content, resolved.field)?.section ?? resolved.field) : resolved.section;
}

/** What a merchant may type for a reference field, in lower case. */
export function spellingsOf({ referenceLabels }: Snapshot, scope: string, key: string): string[] {
  const label = own(referenceLabels, `${scope} ${key}`) ?? key;
  return [key, key.slice(key.indexOf(".") + 1), label].map((text) => text.toLowerCase());
}

/** A block's setting names a reference field or else a global. Left empty, it means everything. */
export function narrowBlock(snapshot: Snapshot, setting: string): Narrowing {
  const { content, referenceKeys } = snapshot;
  const wanted = setting.trim().toLowerCase();
  if (wanted === "") return { keys: referenceKeys };
  const keys = mapValues(referenceKeys, (all, scope) =>
    all.filter((key) => spellingsOf(snapshot, scope, key).includes(wanted)),
  );
  const [named] = Object.values(keys).flat().length > 0 ? [] : findNamed(content, wanted);
  return named ? { keys: referenceKeys, global: owningName(content, named) } : { keys };
}
