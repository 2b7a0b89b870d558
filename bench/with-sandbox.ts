import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startSandbox, type Sandbox } from "../sandbox/start-sandbox.ts";

export const BENCH_PORT = Number(process.env.PORT || 4600);

export async function withSandbox(run: (sandbox: Sandbox) => Promise<void>, port = BENCH_PORT): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), "global-fields-bench-"));
  // Long enough that no refresh falls inside a run: the benchmarks are about warm answers.
  process.env.SNAPSHOT_TTL_SECONDS = "3600";
  const sandbox = await startSandbox({
    port,
    dataDir,
    args: ["server/main.ts"],
    onExit: () => process.exit(1),
  });
  try {
    await run(sandbox);
  } finally {
    await sandbox.stop();
    rmSync(dataDir, { recursive: true });
  }
}
