import { parseArgs } from "node:util";
import { PROXY_PATH } from "./app-proxy.ts";
import { originOf } from "./platform.ts";
import { startSandbox } from "./start-sandbox.ts";

async function runDemo(): Promise<void> {
  const { values: flags } = parseArgs({ options: { watch: { type: "boolean" } } });
  const port = Number(process.env.PORT || 4000);
  if (!Number.isInteger(port) || port < 1 || port > 65_534) throw new Error("PORT must be a number from 1 to 65534.");
  const dataDir = process.env.DATA_DIR || ".data/demo";
  const args = ["server/main.ts", ...(flags.watch ? ["--watch"] : [])];
  const stop = (code: number | null): void => void sandbox.stop().then(() => process.exit(code ?? 1));
  const sandbox = await startSandbox({ port, dataDir, args, onExit: stop });

  console.log(`
Global Fields is running in a sandbox that stands in for Shopify.

  Open            http://localhost:${port}/admin

  Storefront      http://localhost:${port}/products/green-tea
  App proxy       http://localhost:${port}${PROXY_PATH}/config
  An empty shop   ${originOf(sandbox.platform, "empty")}/admin
  Accentuate shop ${originOf(sandbox.platform, "legacy")}/admin

Data is kept in ${dataDir}; delete it to start afresh. Ctrl+C stops.`);

  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => {
      stop(0);
    });
  }
}

await runDemo().catch((error: unknown) => {
  const { code, message } = error as NodeJS.ErrnoException;
  console.error(code === "EADDRINUSE" ? `${message}. Set PORT to choose another port.` : message);
  process.exit(1);
});
