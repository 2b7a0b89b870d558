import autocannon from "autocannon";

export interface Measurement {
  perSecond: number;
  p99: number;
}

export const CONNECTIONS = 32;

/** Sends `paths` round and round for a while. Any answer but a 200 spoils the run. */
export async function measure(port: number, paths: string[], seconds: number): Promise<Measurement> {
  let connection = 0;
  const result = await autocannon({
    url: `http://127.0.0.1:${port}`,
    connections: CONNECTIONS,
    duration: seconds,
    // Each connection takes its own share of the paths, so that they don't ask for the same shop in step.
    setupClient: (client) => {
      const share = connection++;
      client.setRequests(
        paths.filter((_path, index) => index % CONNECTIONS === share).map((path) => ({ method: "GET", path })),
      );
    },
  });
  if (result.non2xx + result.errors > 0)
    throw new Error(`${result.non2xx + result.errors} requests to port ${port} failed.`);
  return { perSecond: result.requests.total / result.duration, p99: result.latency.p99 };
}
