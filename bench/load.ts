import { connect } from "node:net";
import { percentile } from "./report.ts";

export interface Measurement {
  perSecond: number;
  p99: number;
}

export const CONNECTIONS = 32;

const OK = "HTTP/1.1 200";

/**
 * One keep-alive connection that sends a request as soon as the last has been answered. It doesn't parse headers:
 * autocannon, which does, took as much CPU as the servers, and so measured itself.
 */
function runConnection(
  port: number,
  requests: Buffer[],
  { ending, until }: { ending: Buffer; until: number },
  latencies: number[],
): Promise<void> {
  return new Promise((resolve, reject) => {
    let [sent, sentAt] = [0, 0];
    let answer: Buffer = Buffer.alloc(0);
    const send = (): void => {
      sentAt = performance.now();
      socket.write(requests[sent++ % requests.length] ?? "");
    };
    const socket = connect({ port, host: "127.0.0.1", noDelay: true }, send).on("error", reject);
    socket.on("data", (chunk: Buffer) => {
      answer = answer.length === 0 ? chunk : Buffer.concat([answer, chunk]);
      if (answer.toString("latin1", 0, OK.length) !== OK)
        socket.destroy(new Error(`Port ${port}: ${answer.toString()}`));
      if (!answer.subarray(-ending.length).equals(ending)) return;
      answer = answer.subarray(0, 0);
      const now = performance.now();
      latencies.push(now - sentAt);
      if (now < until) send();
      else socket.end(resolve);
    });
  });
}

/** Sends `paths` round and round for a while. Every answer must be a 200 that ends as `payload` does. */
export async function measure(port: number, paths: string[], payload: string, seconds: number): Promise<Measurement> {
  const requests = paths.map((path) => Buffer.from(`GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n`));
  const start = performance.now();
  const limits = { ending: Buffer.from(payload).subarray(-32), until: start + seconds * 1000 };
  const latencies: number[] = [];
  // Each connection takes its own share of the paths, so that they don't ask for the same shop in step.
  const shares = Array.from({ length: CONNECTIONS }, (_unused, share) =>
    requests.filter((_request, index) => index % CONNECTIONS === share),
  );
  await Promise.all(shares.map((share) => runConnection(port, share, limits, latencies)));
  return { perSecond: (latencies.length * 1000) / (performance.now() - start), p99: percentile(latencies, 0.99) };
}
