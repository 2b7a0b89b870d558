import { createHash } from "node:crypto";
import { existsSync, globSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";

interface Step {
  name: string;
  inputs: string[];
  output: string;
  run: () => unknown;
}

function fingerprint(patterns: string[]): string {
  const hash = createHash("sha256");
  for (const path of globSync(patterns).sort()) {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
  }
  return hash.digest("hex");
}

/** Runs a set-up step unless its output exists and was made from the same inputs. */
export async function whenChanged({ name, inputs, output, run }: Step): Promise<void> {
  const stamp = `.cache/stamps/${name.replaceAll(/\W+/g, "-")}`;
  const current = fingerprint(inputs);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === current) return;
  console.log(`${name}…`);
  mkdirSync(".cache/stamps", { recursive: true });
  await run();
  writeFileSync(stamp, current);
}
