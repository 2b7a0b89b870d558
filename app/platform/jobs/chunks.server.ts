import { db } from "~/platform/db/client.server";
import { whileLatest, type Job } from "./job.server";
import { letPagesLoad } from "../runtime/give-way.server";

const MAX_CHUNK_CHARACTERS = 200_000;

/** A list that belongs to a job and may be too long to hold in memory. */
export class ChunkedList<Item> {
  readonly #where: Job["items"] & { name: string };
  readonly #run: Job["run"] | undefined;
  #unwritten: string[] = [];
  #characters = 0;

  constructor(owner: Job["items"], name: string, run?: Job["run"]) {
    this.#run = run;
    this.#where = { ...owner, name };
  }

  async push(item: Item): Promise<void> {
    const json = JSON.stringify(item);
    this.#unwritten.push(json);
    if ((this.#characters += json.length) > MAX_CHUNK_CHARACTERS) await this.flush();
  }

  async flush(): Promise<void> {
    const items = this.#unwritten;
    [this.#unwritten, this.#characters] = [[], 0];
    if (items.length === 0) return;
    const { shop, jobId, name } = this.#where;
    await letPagesLoad(shop);
    await db.$executeRaw`
      INSERT INTO "JobChunk" (shop, "jobId", name, content)
      SELECT ${shop}, ${jobId}, ${name}, ${`[${items.join(",")}]`} ${whileLatest(this.#run)}`;
  }

  async clear(): Promise<void> {
    await db.jobChunk.deleteMany({ where: this.#where });
  }

  /** Makes this the list's only item, in one step. */
  async keepOnly(item: Item): Promise<void> {
    await db.$transaction([
      db.jobChunk.deleteMany({ where: this.#where }),
      db.jobChunk.createMany({ data: { ...this.#where, content: JSON.stringify([item]) } }),
    ]);
  }

  async *batches(): AsyncGenerator<Item[]> {
    for (let after = 0; ;) {
      const chunk = await db.jobChunk.findFirst({
        where: { ...this.#where, id: { gt: after } },
        orderBy: { id: "asc" },
      });
      if (!chunk) return;
      after = chunk.id;
      yield JSON.parse(chunk.content) as Item[];
    }
  }

  async first(): Promise<Item | undefined> {
    return (await sliceOf(this.batches(), 0, 1))[0];
  }
}

export async function sliceOf<Item>(batches: AsyncIterable<Item[]>, start = 0, length = Infinity): Promise<Item[]> {
  let found: Item[] = [];
  let toSkip = start;
  for await (const batch of batches) {
    found = found.concat(batch.slice(toSkip, toSkip + length - found.length));
    toSkip = Math.max(0, toSkip - batch.length);
    if (found.length >= length) break;
  }
  return found;
}
