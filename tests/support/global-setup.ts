import { rmSync } from "node:fs";
import { PGlite } from "@electric-sql/pglite";
import type { TestProject } from "vitest/node";
import { startStack, temporaryFolder } from "./stack";

export default async function setup(project: TestProject) {
  const blank = temporaryFolder();
  const [stack] = await Promise.all([startStack(), PGlite.create(blank).then((database) => database.close())]);
  project.provide("port", stack.port);
  project.provide("blankDatabase", blank);
  return () => stack.stop().finally(() => rmSync(blank, { recursive: true }));
}
