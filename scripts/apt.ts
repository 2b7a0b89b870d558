import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

export const canUseApt = process.getuid?.() === 0 && existsSync("/usr/bin/apt-get");

/** This changes the system, so it says what it will run first. */
export function installWithApt(purpose: string, packages: string[]): void {
  const command = `apt-get update && apt-get install --yes --no-install-recommends ${packages.join(" ")}`;
  console.log(`${purpose} is missing, so this now runs as root: ${command}`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  execSync(command, { stdio: ["ignore", "ignore", "inherit"], env });
}
