import { EventEmitter } from "node:events";
import pg from "pg";

export const CHANNEL = "global_fields";
const HEARTBEAT_MS = 2000;
const TIMEOUT_MS = 5000;
// Without these, PostgreSQL would keep the locks of a machine that has vanished for hours.
const KEEPALIVES = "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3";

interface PeerEvents {
  message: [payload: string];
  lost: [reason: string];
  /** Messages may have been missed before it. */
  reconnected: [];
}

/** This process's one standing connection to PostgreSQL. It hears other instances, and holds locks against them. */
export class Peers extends EventEmitter<PeerEvents> {
  readonly #connectionString: string;
  #client: pg.Client | undefined;
  #heartbeat: NodeJS.Timeout | undefined;
  /** A connection runs one query at a time. */
  #turn: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(connectionString: string) {
    super();
    this.#connectionString = connectionString;
  }

  async open(): Promise<this> {
    await this.#connect();
    this.#beatLater();
    return this;
  }

  /** Gives what releases it, or nothing where another process holds it. A lost connection releases every lock. */
  async tryLock(name: string): Promise<(() => Promise<void>) | undefined> {
    const client = this.#client;
    if (!client) throw new Error("The database can't be reached.");
    const { rows } = await this.#query(client, "SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS held", name);
    if (!rows[0]?.held) return undefined;
    return async () => {
      if (client === this.#client)
        await this.#query(client, "SELECT pg_advisory_unlock(hashtextextended($1, 0))", name).catch(() => undefined);
    };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#heartbeat);
    await this.#client?.end();
  }

  /** After any failure it isn't known which locks are held, so the connection is given up. */
  #query(client: pg.Client, sql: string, ...values: string[]): Promise<pg.QueryResult<{ held?: boolean }>> {
    const result = this.#turn.then(() => client.query<{ held?: boolean }>(sql, values));
    this.#turn = result.catch((error: unknown) => {
      this.#drop(client, error);
    });
    return result;
  }

  #drop(client: pg.Client, error: unknown): void {
    if (client !== this.#client || this.#isClosed) return;
    this.#client = undefined;
    client.end().catch(() => undefined);
    this.emit("lost", String(error));
  }

  async #connect(): Promise<void> {
    const timeouts = { connectionTimeoutMillis: TIMEOUT_MS, query_timeout: TIMEOUT_MS };
    const client = new pg.Client({
      connectionString: this.#connectionString,
      application_name: "global-fields-peers",
      ...timeouts,
    });
    client.on("notification", ({ payload = "" }) => this.emit("message", payload));
    client.on("error", (error) => {
      this.#drop(client, error);
    });
    try {
      await client.connect();
      await client.query(`${KEEPALIVES}; LISTEN ${CHANNEL}`);
    } catch (error) {
      client.end().catch(() => undefined);
      throw error;
    }
    this.#client = client;
  }

  #beatLater(): void {
    const beat = async (): Promise<unknown> =>
      this.#client ? this.#query(this.#client, "SELECT 1") : this.#connect().then(() => this.emit("reconnected"));
    const again = (): void => {
      if (!this.#isClosed) this.#beatLater();
    };
    this.#heartbeat = setTimeout(() => void beat().then(again, again), HEARTBEAT_MS).unref();
  }
}
