import { once } from "node:events";
import { join, resolve } from "node:path";
import { AppProcess, type AppOptions } from "./app-process.ts";
import { install } from "./installation.ts";
import type { Platform } from "./platform.ts";
import { SEEDED_SHOPS, seedShop } from "./seeds/seed-shop.ts";
import { createSandboxServer } from "./server.ts";
import { ShopRegistry } from "./shops/shop-registry.ts";

export interface SandboxOptions extends AppOptions {
  port: number;
}

export interface Sandbox {
  platform: Platform;
  app: AppProcess;
  stop: () => Promise<void>;
}

export async function startSandbox({ port, dataDir, ...appOptions }: SandboxOptions): Promise<Sandbox> {
  const shops = new ShopRegistry(join(dataDir, "sandbox"));
  const seeded = SEEDED_SHOPS.map(
    (name) => shops.get(name) ?? shops.add(seedShop({ name, seed: name }, { port, ordinal: shops.size })),
  );
  const platform = { shops, port, appPort: port + 1 };
  const app = new AppProcess(platform, { ...appOptions, dataDir: resolve(dataDir, "app") });
  let isReady = false;
  const server = createSandboxServer(platform, app, () => isReady).listen(port, "127.0.0.1");
  await once(server, "listening");
  await app.start();
  for (const shop of seeded) await install(platform, shop);
  isReady = true;

  const stop = async (): Promise<void> => {
    await app.stop();
    server.close().closeAllConnections();
    shops.saveNow();
  };
  return { platform, app, stop };
}
