// The entry point of the typed API's thread, which scripts/build.ts bundles by itself.
import { parentPort, workerData } from "node:worker_threads";
import { serve } from "./serve.server";

if (parentPort) serve(parentPort, workerData as number);
