import type { TestProject } from "vitest/node";
import { startPostgres } from "../../scripts/postgres.ts";
import { freePortPair, startStack } from "./stack";

export default async function setup(project: TestProject) {
  const postgres = startPostgres(await freePortPair());
  const stack = await startStack({ postgres: postgres.url }).catch((error) => {
    postgres.stop();
    throw error;
  });
  project.provide("postgres", postgres.url);
  project.provide("port", stack.port);
  return () => stack.stop().finally(postgres.stop);
}
