import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { UNFINISHED } from "~/model/base/job";
import { db } from "~/platform/db/client.server";

// No label names a shop: there may be 10,000 of them.
const registry = new Registry();
const named = (name: string, help: string): { name: string; help: string; registers: Registry[] } => ({
  name: `global_fields_${name}`,
  help,
  registers: [registry],
});

export const requestSeconds = new Histogram({
  ...named("request_seconds", "Requests, but for warm proxy answers"),
  labelNames: ["area", "status"],
});
export const adminRequests = new Counter({
  ...named("admin_requests_total", "Requests to Shopify's Admin API"),
  labelNames: ["outcome"],
});
export const endedJobs = new Counter({
  ...named("jobs_total", "Jobs that have ended"),
  labelNames: ["kind", "status"],
});

export const renderedValues = new Counter(
  named("rendered_values_total", "Markdown and HTML values that were rendered"),
);

/** Shared with the front thread, which counts. */
export const warmAnswers = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
new Counter({
  ...named("warm_answers_total", "Proxy answers replayed from memory"),
  collect() {
    this.inc(Atomics.exchange(warmAnswers, 0, 0) >>> 0);
  },
});

new Gauge({
  ...named("oldest_job_seconds", "The age of the oldest unfinished job in any shop, or -1 while the database is down"),
  async collect() {
    const oldest = await db.job
      .aggregate({ where: { status: { in: UNFINISHED } }, _min: { createdAt: true } })
      .catch(() => undefined);
    this.set(oldest ? (Date.now() - (oldest._min.createdAt?.getTime() ?? Date.now())) / 1000 : -1);
  },
});

export function startMetrics(): Registry {
  collectDefaultMetrics({ register: registry });
  return registry;
}
