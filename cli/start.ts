import { existsSync } from "node:fs";
import { UsageError } from "./usage-error.ts";

/** Runs the sandbox or the server in this process. They take their settings from the environment. */
export async function start(program: "sandbox" | "server", { port }: { port?: number }): Promise<void> {
  if (!existsSync(new URL("../build/server/index.js", import.meta.url)))
    throw new UsageError("The app isn't built yet. Run `npm run build` first.");
  if (port) process.env.PORT = String(port);
  process.argv.length = 2;
  await import(`../${program}/main.ts`);
}
