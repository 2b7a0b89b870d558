import { hash } from "node:crypto";
import type { Versioned } from "./errors";

/** A short fingerprint of a value, for telling whether it has changed. */
export function versionOf(value: unknown): string {
  return hash("sha256", JSON.stringify(value)).slice(0, 20);
}

export function versioned<Value>(value: Value): Versioned<Value> {
  return { value, version: versionOf(value) };
}
