// A large JSON document keeps its large values in rows of their own, so that a save writes only those that changed.
import { hash } from "node:crypto";
import { db } from "./client.server";

export interface DocumentId {
  shop: string;
  document: "snapshot" | "known-state";
}

export interface Split {
  /** For each value, its hash if it is stored apart. */
  hashes: (string | undefined)[];
  /** By hash, their JSON. */
  texts: Map<string, string>;
}

const MIN_DOCUMENT_LENGTH = 100_000;
const MIN_PART_LENGTH = 500;
const PARTS_PER_READ = 20;

export function splitOff(values: unknown[]): Split {
  const all = values.map((value) => JSON.stringify(value));
  const isLarge = all.reduce((sum, text) => sum + text.length, 0) >= MIN_DOCUMENT_LENGTH;
  const texts = new Map<string, string>();
  const hashes = all.map((text) => {
    if (!isLarge || text.length < MIN_PART_LENGTH) return undefined;
    const name = hash("sha256", text, "base64url").slice(0, 22);
    texts.set(name, text);
    return name;
  });
  return { hashes, texts };
}

/** `writeDocument` says whether it has. Two instances at once can leave it without a part, and so as good as unstored. */
export async function storeWithParts(
  id: DocumentId,
  { texts }: Split,
  writeDocument: () => Promise<boolean>,
): Promise<void> {
  const stored = new Set(
    (await db.storedPart.findMany({ where: id, select: { hash: true } })).map((part) => part.hash),
  );
  for (const [name, content] of texts)
    if (!stored.has(name))
      await db.storedPart.createMany({ data: { ...id, hash: name, content }, skipDuplicates: true });
  const unused = [...stored.difference(texts)];
  if ((await writeDocument()) && unused.length > 0)
    await db.storedPart.deleteMany({ where: { ...id, hash: { in: unused } } });
}

/** By hash, the JSON of each. Nothing where one is missing. */
export async function loadParts(id: DocumentId, hashes: string[]): Promise<Map<string, string> | undefined> {
  const texts = new Map<string, string>();
  for (let start = 0; start < hashes.length; start += PARTS_PER_READ) {
    const where = { ...id, hash: { in: hashes.slice(start, start + PARTS_PER_READ) } };
    for (const part of await db.storedPart.findMany({ where })) texts.set(part.hash, part.content);
  }
  return hashes.every((name) => texts.has(name)) ? texts : undefined;
}
