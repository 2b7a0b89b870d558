import type { TestProject } from "vitest/node";
import { startStack } from "./stack";

export default async function setup(project: TestProject) {
  const stack = await startStack();
  project.provide("port", stack.port);
  return stack.stop;
}
