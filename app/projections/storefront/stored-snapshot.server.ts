import { mapValues, own } from "~/model/base/json";
import { db } from "~/platform/db/client.server";
import { loadParts, splitOff, storeWithParts, type Split } from "~/platform/db/stored-parts.server";
import type { Snapshot } from "./snapshot.server";

/** `parts` has, by name, the hash of each field, section and language that is stored apart. */
type Stored = Snapshot & { parts?: Record<string, string> };

/** Before a locale, so that it is no field's name. */
const LANGUAGE = "/";

export interface PackedSnapshot {
  content: string;
  split: Split;
  bytes: number;
}

function bytesOf(texts: string[]): number {
  return texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
}

export function packSnapshot(snapshot: Snapshot): PackedSnapshot {
  const { fields, sections } = snapshot.content;
  const languages = Object.entries(snapshot.overlays ?? {}).map(
    ([locale, overlays]) => [LANGUAGE + locale, overlays] as const,
  );
  const named = [...Object.entries({ ...fields, ...sections }), ...languages];
  const split = splitOff(named.map(([, value]) => value));
  const parts = Object.fromEntries(
    named.flatMap(([name], index) => (split.hashes[index] ? [[name, split.hashes[index]]] : [])),
  );
  const rest = {
    fields: mapValues(fields, (value, name) => (own(parts, name) ? null : value)),
    sections: mapValues(sections, (rows, name) => (own(parts, name) ? [] : rows)),
  };
  const overlays =
    snapshot.overlays &&
    mapValues(snapshot.overlays, (stored, locale) => (own(parts, LANGUAGE + locale) ? {} : stored));
  const content = JSON.stringify({
    ...snapshot,
    overlays,
    content: { ...snapshot.content, ...rest },
    parts,
  } satisfies Stored);
  return { content, split, bytes: bytesOf([content, ...split.texts.values()]) };
}

/** `readAt` is when a refresh began, which must not replace what another instance has saved since. */
export function storeSnapshot(shop: string, { content, split }: PackedSnapshot, readAt?: Date): Promise<void> {
  const data = { shop, content, fetchedAt: readAt ?? new Date() };
  return storeWithParts({ shop, document: "snapshot" }, split, async () => {
    const { count } = await db.snapshot.updateMany({ where: { shop, fetchedAt: readAt && { lte: readAt } }, data });
    return count > 0 || (await db.snapshot.createMany({ data, skipDuplicates: true })).count > 0;
  });
}

export async function restoreSnapshot(
  shop: string,
): Promise<{ value: Snapshot; fetchedAt: Date; bytes: number } | undefined> {
  const row = await db.snapshot.findUnique({ where: { shop } });
  if (!row) return undefined;
  const { parts = {}, ...snapshot } = JSON.parse(row.content) as Stored;
  const texts = await loadParts({ shop, document: "snapshot" }, Object.values(parts));
  if (!texts) return undefined;
  const filled = <Value>(value: Value, name: string): Value => {
    const text = texts.get(own(parts, name) ?? "");
    return text ? (JSON.parse(text) as Value) : value;
  };
  const { fields, sections } = snapshot.content;
  const content = { ...snapshot.content, fields: mapValues(fields, filled), sections: mapValues(sections, filled) };
  return {
    value: {
      ...snapshot,
      content,
      overlays:
        snapshot.overlays && mapValues(snapshot.overlays, (stored, locale) => filled(stored, LANGUAGE + locale)),
    },
    fetchedAt: row.fetchedAt,
    bytes: bytesOf([row.content, ...texts.values()]),
  };
}

export async function deleteStoredSnapshot(shop: string): Promise<void> {
  await db.snapshot.deleteMany({ where: { shop } });
  await db.storedPart.deleteMany({ where: { shop, document: "snapshot" } });
}
