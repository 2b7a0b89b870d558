// Loaded into an app with `--import`. SIGUSR2 then ends its worker threads, as running out of memory would.
import { BroadcastChannel, isMainThread } from "node:worker_threads";

const channel = new BroadcastChannel("end-threads").unref();
if (isMainThread) process.on("SIGUSR2", () => channel.postMessage("end"));
else channel.onmessage = () => process.exit(1);
