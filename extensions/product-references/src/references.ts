export interface Choice {
  entry: unknown;
  label: string;
}

export interface Field {
  key: string;
  label: string;
  multiple: boolean;
  picks: (Choice & { isDead?: boolean; rule?: string })[];
  choices: Choice[];
}

/** The answer of the app's `/actions/product-block`. */
export interface Block {
  notice: string | null;
  editorPath: string;
  version: string;
  targetsVersion: string;
  fields: Field[];
}

export interface Loaded {
  block?: Block;
  error?: string;
}

type Reply =
  | { status: "saved"; result: Block }
  | { status: "conflict" }
  | { status: "invalid"; errors: Record<string, string> }
  | { status: "failed"; message: string };

export function unpicked({ picks, choices }: Field): Choice[] {
  const picked = new Set(picks.map(({ entry }) => JSON.stringify({ ...(entry as object), rule: undefined })));
  return choices.filter(({ entry }) => !picked.has(JSON.stringify(entry)));
}

export function withPick({ multiple, picks }: Field, choice: Choice): Choice[] {
  return multiple ? [...picks, choice] : [choice];
}

export function movedUp({ picks }: Field, index: number): Choice[] {
  return picks.toSpliced(index - 1, 2, ...picks.slice(index - 1, index + 1).reverse());
}

/** Shopify resolves the path against the app's address, and adds the session token. */
async function send(body: object): Promise<Loaded> {
  try {
    const response = await fetch("/actions/product-block", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
    const reply = (await response.json()) as Reply;
    if (reply.status === "saved") return { block: reply.result };
    if (reply.status === "conflict")
      return { error: "These references were changed somewhere else. Check them, then try again." };
    return { error: reply.status === "invalid" ? Object.values(reply.errors).join(" ") : reply.message };
  } catch {
    return { error: "Global Fields can't be reached. Try again in a moment." };
  }
}

export function loadBlock(id: string): Promise<Loaded> {
  return send({ id });
}

/** Saves one field at once. After a refusal it gives what is stored now, with the reason. */
export async function savePicks(id: string, block: Block, key: string, picks: Choice[]): Promise<Loaded> {
  const { version, targetsVersion } = block;
  const saved = await send({
    id,
    save: { version, targetsVersion, value: { [key]: picks.map(({ entry }) => entry) } },
  });
  return saved.block ? saved : { block: (await loadBlock(id)).block ?? block, error: saved.error };
}
