import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";

const SHUTDOWN_GRACE_MS = 5000;
const isWatching = process.argv.includes("--watch");

async function serve(): Promise<void> {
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
  const { config, log, shutDown, startBackgroundWork, replayWarmAnswer } = build.entry.module;
  const remix = createRequestHandler({ build: latestBuild });
  const web = express()
    .disable("x-powered-by")
    .use(assets)
    .use((request, response, next) => void remix(request, response, next));
  server.on("request", (request, response) => {
    // After a hot reload, the first build's cache no longer hears of saves.
    if (isWatching || !replayWarmAnswer(request, response)) web(request, response);
  });
  await startBackgroundWork();
  await once(server.listen(config.PORT, config.BIND_ADDRESS), "listening");
  log.info({ port: config.PORT }, "Listening");

  const stop = (): void => {
    if (!server.listening) return;
    server.close(() => void shutDown().finally(() => process.exit(0)));
    setTimeout(() => {
      server.closeAllConnections();
      server.emit("close");
    }, SHUTDOWN_GRACE_MS);
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
}

await serve().catch((error: unknown) => {
  const { name, code, message } = error as NodeJS.ErrnoException;
  console.error(name === "StartupError" || code === "EADDRINUSE" ? `Global Fields can't start.\n${message}` : error);
  process.exit(1);
});
