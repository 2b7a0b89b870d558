import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "./usage-error.ts";

export interface ProbeOptions {
  requests: number;
  interval: number;
  maxScore: number;
  maxTtfb: number;
  timeout: number;
  cookie?: string;
}

interface Trial {
  summary: string;
  faults: string[];
}

function redirectFault(location: string, hasCookie: boolean): string {
  // A store's password page renders none of the theme, so passing on it would prove nothing.
  if (!/^[^?]*\/password(\?|$)/.test(location))
    return `redirected to ${location}; probe that address, or pass --cookie`;
  const advice = hasCookie
    ? " and didn't accept the cookie; enter the password again and copy the new one"
    : "; enter it in a browser and pass that browser's Cookie header as --cookie";
  return `redirected to ${location}: the store has a password${advice}`;
}

function statusFault({ status, headers }: Response, hasCookie: boolean): string | undefined {
  if (status >= 500) return "server error";
  if (status >= 300 && status < 400) return redirectFault(headers.get("Location") ?? "nowhere", hasCookie);
  return status >= 400 ? "the page wasn't served" : undefined;
}

async function runTrial(url: URL, { maxScore, maxTtfb, timeout, cookie }: ProbeOptions): Promise<Trial> {
  const headers = { Accept: "text/html", "User-Agent": "global-fields-probe", ...(cookie && { Cookie: cookie }) };
  const start = performance.now();
  try {
    const response = await fetch(url, { headers, redirect: "manual", signal: AbortSignal.timeout(timeout) });
    const ttfb = Math.round(performance.now() - start);
    await response.body?.cancel();
    const score = response.headers.get("shopify-complexity-score");
    const faults = [
      statusFault(response, Boolean(cookie)),
      ttfb > maxTtfb && `first byte after more than ${maxTtfb} ms`,
      Number(score) > maxScore && `complexity score over ${maxScore}`,
    ];
    return {
      summary: `status ${response.status}, first byte ${ttfb} ms, complexity score ${score ?? "not sent"}`,
      faults: faults.filter((fault) => typeof fault === "string"),
    };
  } catch (error) {
    const { name, message, cause } = error as Error;
    const reason =
      name === "TimeoutError" ? `nothing within ${timeout} ms` : cause instanceof Error ? cause.message : message;
    return { summary: "no answer", faults: [reason] };
  }
}

/** Whether every request passed. They go one at a time and follow no redirects, so their number is exact. */
export async function probe(address: string, options: ProbeOptions): Promise<boolean> {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol)) throw new UsageError(`${address} is not an http or https address.`);
  let failed = 0;
  for (let number = 1; number <= options.requests; number += 1) {
    if (number > 1) await sleep(options.interval);
    const { summary, faults } = await runTrial(url, options);
    console.log(`${number}: ${summary}${faults.length > 0 ? ` FAILED: ${faults.join("; ")}` : ""}`);
    if (faults.length > 0) failed += 1;
  }
  console.log(`${failed} of ${options.requests} requests failed.`);
  return failed === 0;
}
