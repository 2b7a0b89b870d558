import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import type { AppBuild } from "./load-app.ts";
import { answerProbe, cutOffLongBody, serveMetrics } from "./operation-routes.ts";

// Docker waits ten seconds before it kills.
const GRACE_MS = 7000;
const CLOSING_MS = 2000;
const IDLE_CHECK_MS = 50;
const isWatching = process.argv.includes("--watch");

/** Lets requests finish and jobs reach a stopping place, and then closes the database. */
async function stop(
  server: Server,
  { log, pauseBackgroundWork, shutDown }: AppBuild["entry"]["module"],
): Promise<never> {
  log.info("Stopping");
  const closed = new Promise((done) => server.close(done));
  setInterval(() => {
    server.closeIdleConnections();
  }, IDLE_CHECK_MS);
  await Promise.race([Promise.allSettled([closed, pauseBackgroundWork(GRACE_MS)]), sleep(GRACE_MS)]);
  await Promise.race([Promise.allSettled([shutDown()]), sleep(CLOSING_MS)]);
  process.exit(0);
}

async function serve(): Promise<void> {
  // Relative to where the command was given: an installed package's own folder is replaced by every upgrade.
  process.env.DATA_DIR = resolve(process.env.DATA_DIR?.trim() || ".data/app");
  process.chdir(fileURLToPath(new URL("..", import.meta.url)));
  // On a machine with much memory, V8 otherwise lets a large job's garbage grow to four times the live heap.
  setFlagsFromString("--heap-growing-percent=25");
  // React and Express read this as they load, so they are imported after it is set.
  process.env.NODE_ENV = isWatching ? "development" : "production";
  const { default: express } = await import("express");
  const { createRequestHandler } = await import("@remix-run/express");
  const { loadBuiltApp, loadWatchedApp } = await import("./load-app.ts");

  const server = createServer({ keepAliveTimeout: 65_000 });
  const { build, latestBuild, assets } = await (isWatching ? loadWatchedApp(server) : loadBuiltApp());
  const app = build.entry.module;
  const { config, log, replayCachedReply } = app;
  const remix = createRequestHandler({ build: latestBuild });
  const web = express().disable("x-powered-by");
  if (config.ROLE !== "worker") web.use(assets).use((request, response, next) => void remix(request, response, next));
  // After a hot reload, the first build's cache no longer hears of saves.
  const replays = !isWatching && config.ROLE !== "worker";
  server.on("request", (request, response) => {
    cutOffLongBody(request, response);
    if ((replays && replayCachedReply(request, response)) || answerProbe(request, response, app.readinessError)) return;
    app.observeRequest(request, response);
    web(request, response);
  });
  await app.startBackgroundWork();
  if (config.METRICS_PORT) await serveMetrics(app.startMetrics(), config.METRICS_PORT, config.METRICS_ADDRESS);
  await once(server.listen(config.PORT, config.BIND_ADDRESS), "listening");
  log.info({ port: config.PORT, role: config.ROLE }, "Listening");

  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.listening && void stop(server, app));
}

await serve().catch((error: unknown) => {
  const { name, code, message } = error as NodeJS.ErrnoException;
  console.error(name === "StartupError" || code === "EADDRINUSE" ? `Global Fields can't start.\n${message}` : error);
  process.exit(1);
});
