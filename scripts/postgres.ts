import { execFileSync } from "node:child_process";
import { chownSync, globSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { findOnPath } from "../bin/find-on-path.js";
import { canUseApt, installWithApt } from "./apt.ts";

const isRoot = process.getuid?.() === 0;

function findPrograms(): string | undefined {
  const initdb = findOnPath("initdb") ?? globSync("/usr/lib/postgresql/*/bin/initdb").sort().at(-1);
  return initdb && dirname(realpathSync(initdb));
}

export function installPostgres(): string {
  if (!findPrograms() && canUseApt) installWithApt("PostgreSQL", ["postgresql"]);
  const programs = findPrograms();
  if (!programs) throw new Error("These tests need PostgreSQL's initdb and pg_ctl on PATH.");
  return programs;
}

/** A throwaway server on loopback. PostgreSQL won't run as root, so there it runs as its own user. */
export function startPostgres(port: number): { url: string; stop: () => void } {
  const [programs, folder] = [installPostgres(), mkdtempSync(join(tmpdir(), "global-fields-postgres-"))];
  const [uid, gid] = isRoot ? ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "postgres"]))) : [];
  if (uid && gid) chownSync(folder, uid, gid);
  const control = (program: string, ...args: string[]): unknown =>
    execFileSync(join(programs, program), ["-D", join(folder, "data"), ...args], {
      uid,
      gid,
      cwd: folder,
      stdio: ["ignore", "ignore", "inherit"],
    });
  control("initdb", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C", "--no-sync");
  // A zone far from UTC shows up any stored time that depends on it.
  const settings = [
    `port=${port}`,
    "listen_addresses=127.0.0.1",
    "unix_socket_directories=",
    "fsync=off",
    "max_connections=200",
    "timezone=Asia/Tokyo",
  ];
  control(
    "pg_ctl",
    "start",
    "--wait",
    "--log",
    join(folder, "log"),
    "-o",
    settings.map((setting) => `-c ${setting}`).join(" "),
  );
  return {
    url: `postgresql://postgres@127.0.0.1:${port}/postgres`,
    stop() {
      control("pg_ctl", "stop", "--mode=immediate");
      rmSync(folder, { recursive: true });
    },
  };
}
