// Loaded into an app with `--import`. SIGUSR2 then ends the typed API's thread, as running out of memory would.
import { BroadcastChannel, isMainThread, threadName } from "node:worker_threads";

const channel = new BroadcastChannel("end-threads").unref();
if (isMainThread) process.on("SIGUSR2", () => channel.postMessage("end"));
else if (threadName === "typed-api") channel.onmessage = () => process.exit(1);
