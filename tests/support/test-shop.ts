import { createHmac, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { inject } from "vitest";

export const SECRET = "sandbox-secret";
// The Shopify library turns away user agents that look like bots.
export const USER_AGENT =
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36";

const SET = `mutation ($metafields: [MetafieldsSetInput!]!) {
  metafieldsSet(metafields: $metafields) { metafields { value compareDigest } userErrors { code field message } } }`;

export function answerTo({ id, decisions }, choose: Record<string, string | RegExp> = {}) {
  const pick = (decision) => decision.options.find(({ label }) => label.match(choose[decision.id] ?? "")).value;
  return { id, choices: Object.fromEntries(decisions.map((decision) => [decision.id, pick(decision)])) };
}

/** One shop in a running sandbox, driven over HTTP only. */
export class TestShop {
  name: string;
  port: number;
  appPort: number;
  #token = { text: "", usableUntil: 0 };

  constructor(name: string, port: number, appPort = port + 1) {
    this.name = name;
    this.port = port;
    this.appPort = appPort;
  }

  get domain() {
    return `${this.name}.myshopify.com`;
  }

  get origin() {
    return `http://${this.name}.localhost:${this.port}`;
  }

  sandbox(path: string, body?: unknown, headers: Record<string, string> = {}) {
    return fetch(`http://127.0.0.1:${this.port}${path}`, {
      headers: { "X-Forwarded-Host": `${this.name}.localhost`, "Content-Type": "application/json", ...headers },
      ...(body !== undefined && { method: "POST", body: JSON.stringify(body) }),
    });
  }

  app(path: string, init: RequestInit = {}) {
    const headers = { "User-Agent": USER_AGENT, ...init.headers };
    return fetch(`http://127.0.0.1:${this.appPort}${path}`, { redirect: "manual", ...init, headers });
  }

  async control(name: string, body?: unknown) {
    const response = await this.sandbox(`/sandbox/${name}`, body);
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }

  faults(faults: object) {
    return this.control("faults", faults);
  }

  stats() {
    return this.control("stats");
  }

  async sessionToken() {
    // One lives for a minute.
    if (Date.now() > this.#token.usableUntil)
      this.#token = {
        usableUntil: Date.now() + 20_000,
        text: await (await this.sandbox("/sandbox/session-token")).text(),
      };
    return this.#token.text;
  }

  /** What one of the admin's pages is given to render. */
  async page(path: string, route: string) {
    const headers = { Authorization: `Bearer ${await this.sessionToken()}` };
    const response = await this.app(`${path}${path.includes("?") ? "&" : "?"}_data=routes/${route}`, { headers });
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    return response.json();
  }

  async post(action: string, input: unknown) {
    const headers = { Authorization: `Bearer ${await this.sessionToken()}` };
    return (await this.app(`/actions/${action}`, { method: "POST", headers, body: JSON.stringify(input) })).json();
  }

  /** As the admin does it: waits for jobs on the way. With `choose`, it also answers questions, by default with the first options. */
  async act(action: string, input: unknown, choose?: Record<string, string | RegExp>) {
    let answer;
    for (;;) {
      const reply = await this.post(action, answer ? { ...input, answer } : input);
      if (reply.status === "started") {
        const job = await this.finished(reply.job);
        if (job.status !== "done") return { status: "failed", message: job.error };
      } else if (reply.status === "question" && choose) answer = answerTo(reply.question, choose);
      else return reply;
    }
  }

  /** The developer API, with a session token unless a key is given. */
  async request(path: string, { key, ...init }: RequestInit & { key?: string } = {}) {
    const headers = { Authorization: `Bearer ${key ?? (await this.sessionToken())}`, "User-Agent": "curl/8" };
    return this.app(`/api/v1/${path}`, { ...init, headers: { ...headers, ...init.headers } });
  }

  async api(path: string, init?: RequestInit & { key?: string }) {
    return (await this.request(path, init)).json();
  }

  async finished({ id }: { id: string }) {
    // Asking often would take the time that the job needs.
    for (let waitMs = 250; ; waitMs = Math.min(waitMs * 1.3, 1000)) {
      await sleep(waitMs);
      const job = await this.api(`jobs/${id}`);
      if (!["queued", "running"].includes(job.status)) return job;
    }
  }

  async proxy(path = "/config") {
    return (await this.sandbox(`/apps/global-fields${path}`)).json();
  }

  async liquid(template: string, product?: string, extras: { owner?: string; locale?: string; country?: string } = {}) {
    const response = await this.sandbox("/sandbox/liquid", { template, product, ...extras });
    if (!response.ok) throw new Error(await response.text());
    return response.text();
  }

  /** The Admin API, as another app. */
  /** With this, a call to Shopify is the app's own, and not another app's. */
  async appToken(): Promise<string> {
    const response = await this.sandbox("/admin/oauth/access_token", {
      client_id: "sandbox-client",
      client_secret: "sandbox-secret",
      grant_type: "urn:ietf:params:oauth:grant-type:token-exchange",
      subject_token: await this.sessionToken(),
      subject_token_type: "urn:ietf:params:oauth:token-type:id_token",
      requested_token_type: "urn:shopify:params:oauth:token-type:offline-access-token",
      expiring: "1",
    });
    return (await response.json()).access_token;
  }

  async rawGraphql(query: string, variables?: object, token = "sandbox") {
    const headers = { "X-Shopify-Access-Token": token };
    return (await this.sandbox("/admin/api/2026-10/graphql.json", { query, variables }, headers)).json();
  }

  async graphql(query: string, variables?: object) {
    const { data, errors } = await this.rawGraphql(query, variables);
    if (errors) throw new Error(JSON.stringify(errors));
    return data;
  }

  /** The shop's own id, or a product's. */
  async idOf(product?: string) {
    if (product?.startsWith("gid://")) return product;
    if (!product) return (await this.graphql("{ shop { id } }")).shop.id;
    const query = "query ($handle: String!) { productByIdentifier(identifier: { handle: $handle }) { id } }";
    return (await this.graphql(query, { handle: product })).productByIdentifier.id;
  }

  /** The id of the first match in one of the Admin API's lists. */
  async firstId(list: string, query = "") {
    const type = list === "metaobjects" ? `type: "${query.startsWith("handle:acme") ? "supplier" : "garden"}", ` : "";
    return (
      await this.graphql(`query ($query: String) { ${list}(${type}first: 1, query: $query) { nodes { id } } }`, {
        query,
      })
    )[list].nodes[0].id;
  }

  async metafields(product?: string) {
    const query = `query ($id: ID!, $after: String) { node(id: $id) { ... on HasMetafields {
      metafields(first: 250, after: $after) { nodes { namespace key type value } pageInfo { endCursor } } } } }`;
    const all: Record<string, { type: string; value: string }> = {};
    const id = await this.idOf(product);
    let after = null;
    do {
      const { nodes, pageInfo } = (await this.graphql(query, { id, after })).node.metafields;
      for (const { namespace, key, ...content } of nodes) all[`${namespace}.${key}`] = content;
      after = pageInfo.endCursor;
    } while (after);
    return all;
  }

  async json(fullKey: string, product?: string) {
    return JSON.parse((await this.metafields(product))[fullKey].value);
  }

  async setMetafields(metafields: object[]) {
    return (await this.graphql(SET, { metafields })).metafieldsSet;
  }

  /** Writes as someone outside the app. Text is stored as it is, anything else as JSON. */
  async write(fullKey: string, content: unknown, { type = "json", product }: { type?: string; product?: string } = {}) {
    const [namespace, key] = fullKey.split(".");
    const value = typeof content === "string" ? content : JSON.stringify(content);
    const { userErrors } = await this.setMetafields([
      { ownerId: await this.idOf(product), namespace, key, type, value },
    ]);
    if (userErrors.length > 0) throw new Error(JSON.stringify(userErrors));
  }

  async erase(fullKey: string, product?: string) {
    const [namespace, key] = fullKey.split(".");
    const mutation =
      "mutation ($m: [MetafieldIdentifierInput!]!) { metafieldsDelete(metafields: $m) { userErrors { message } } }";
    await this.graphql(mutation, { m: [{ ownerId: await this.idOf(product), namespace, key }] });
  }

  async updateProduct(handle: string, changes: object) {
    const mutation =
      "mutation ($product: ProductUpdateInput!) { productUpdate(product: $product) { userErrors { message } } }";
    await this.graphql(mutation, { product: { id: await this.idOf(handle), ...changes } });
  }

  async deleteProduct(handle: string) {
    const mutation = "mutation ($id: ID!) { productDelete(input: { id: $id }) { deletedProductId } }";
    await this.graphql(mutation, { id: await this.idOf(handle) });
  }

  /** Saves a block in the theme editor, or switches an embed on. */
  async addBlock(template: string, handle: string, settings: Record<string, string> = {}) {
    const response = await fetch(`http://127.0.0.1:${this.port}/admin/themes/current/editor?template=${template}`, {
      method: "POST",
      headers: { "X-Forwarded-Host": `${this.name}.localhost` },
      body: new URLSearchParams({ _handle: handle, ...settings }),
    });
    if (!response.ok) throw new Error(await response.text());
  }

  async definitions(ownerType: string) {
    const query = `{ metafieldDefinitions(ownerType: ${ownerType}, first: 250) { nodes { namespace key type { name } } } }`;
    const { nodes } = (await this.graphql(query)).metafieldDefinitions;
    return Object.fromEntries(nodes.map(({ namespace, key, type }) => [`${namespace}.${key}`, type.name]));
  }

  webhook(
    path: string,
    topic: string,
    payload: object,
    { id = randomUUID(), secret = SECRET, triggeredAt = new Date() } = {},
  ) {
    const body = JSON.stringify(payload);
    const headers = {
      "X-Shopify-Topic": topic,
      "X-Shopify-Shop-Domain": this.domain,
      "X-Shopify-API-Version": "2026-10",
      "X-Shopify-Webhook-Id": id,
      "X-Shopify-Triggered-At": triggeredAt.toISOString(),
      "X-Shopify-Hmac-Sha256": createHmac("sha256", secret).update(body).digest("base64"),
    };
    return this.app(`/webhooks/${path}`, { method: "POST", headers, body });
  }
}

export async function newShop(
  seed: "demo" | "legacy" | "empty",
  {
    port = inject("port"),
    ...options
  }: { port?: number; extraProducts?: number; samplerVariants?: number; plan?: string; productFields?: boolean } = {},
) {
  const name = `t${randomUUID().slice(0, 8)}`;
  await new TestShop("demo", port).control("shops", {
    name,
    seed,
    extraProducts: options.extraProducts,
    samplerVariants: options.samplerVariants,
    plan: options.plan,
    productFields: options.productFields,
  });
  return new TestShop(name, port);
}
