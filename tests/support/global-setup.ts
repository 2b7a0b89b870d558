import type { TestProject } from "vitest/node";
import { copyBlankDatabase, prepareBlankDatabase } from "./blank-database";
import { startStack, temporaryFolder } from "./stack";

export default async function setup(project: TestProject) {
  const dataDir = temporaryFolder();
  await prepareBlankDatabase();
  copyBlankDatabase(dataDir);
  const stack = await startStack({ dataDir });
  project.provide("port", stack.port);
  return stack.stop;
}
