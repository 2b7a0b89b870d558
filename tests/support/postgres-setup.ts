import type { TestProject } from "vitest/node";
import { startPostgres } from "../../scripts/postgres.ts";
import { spawnInstance } from "./instance";
import { freePortPair, startStack } from "./stack";

export default async function setup(project: TestProject) {
  const postgres = startPostgres(await freePortPair());
  const stack = await startStack({ postgres: postgres.url }).catch((error) => {
    postgres.stop();
    throw error;
  });
  // It takes a share of the jobs and of the followers' work, while the tests talk to the first.
  const second = process.env.TEST_INSTANCES === "2" ? await spawnInstance(stack) : undefined;
  project.provide("postgres", postgres.url);
  project.provide("port", stack.port);
  return async () => {
    await second?.stop();
    await stack.stop().finally(postgres.stop);
  };
}
