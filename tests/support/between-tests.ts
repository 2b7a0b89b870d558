import { afterEach } from "vitest";

// Vitest fails a run whose worker reads no message for a minute, as one with many synchronous tests can on a slow machine.
afterEach(() => new Promise((resolve) => setImmediate(resolve)));
