import { once } from "node:events";
import { existsSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { inject } from "vitest";
import { proxySignature } from "../../sandbox/app-proxy.ts";
import { copyBlankDatabase } from "./blank-database";
import { spawnInstance } from "./instance";
import { startStack, temporaryFolder, type Stack } from "./stack";
import { SECRET, TestShop } from "./test-shop";

/** For a test that stops the app or changes its settings. It is on the same kind of database as the shared one. */
export function ownStack({ dataDir = temporaryFolder(), ...options }: Parameters<typeof startStack>[0] = {}) {
  const postgres = inject("postgres");
  if (!postgres && !existsSync(join(dataDir, "app/database"))) copyBlankDatabase(dataDir);
  return startStack({ postgres, dataDir, isShortLived: true, ...options });
}

export async function startInstance(stack: Stack, env: Record<string, string> = {}) {
  const instance = await spawnInstance(stack, env);
  /** The same shop, with this process as its app. */
  const serving = (shop: TestShop) => new TestShop(shop.name, shop.port, instance.port);
  return { ...instance, serving };
}

/** A request straight to the shop's app, signed as Shopify would. */
export function askProxy(shop: TestShop, path = "config", query = {}) {
  const params = new URLSearchParams({ ...query, shop: shop.domain, timestamp: String(Math.floor(Date.now() / 1000)) });
  return shop.app(`/proxy/${path}?${params}&signature=${proxySignature(params, SECRET)}`);
}

/** Stands between an instance and its database, so that the database can be taken away from that instance alone. */
export async function relayTo(databaseUrl: string) {
  const [url, sockets] = [new URL(databaseUrl), new Set()];
  const target = Number(url.port);
  let isCut = false;
  let isHanging = false;
  const server = createServer((socket) => {
    if (isCut) return socket.destroy();
    const upstream = connect(target, "127.0.0.1");
    for (const [one, other] of [
      [socket, upstream],
      [upstream, socket],
    ]) {
      sockets.add(one);
      one
        .on("error", () => undefined)
        .on("close", () => other.destroy())
        .on("data", (data) => other.write(data));
      if (isHanging) one.pause();
    }
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  url.port = String(server.address().port);
  return {
    url: url.href,
    /** The connections stay open, and nothing passes. */
    hang(hangs = true) {
      isHanging = hangs;
      for (const socket of sockets) socket[hangs ? "pause" : "resume"]();
    },
    cut(cuts = true) {
      isCut = cuts;
      if (cuts) for (const socket of sockets) socket.destroy();
    },
  };
}
