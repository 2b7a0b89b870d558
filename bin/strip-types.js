// Node runs TypeScript by itself, except under node_modules, which is where an installed package is.
import { readFileSync } from "node:fs";
import { registerHooks, stripTypeScriptTypes } from "node:module";

const root = new URL("../", import.meta.url).href;

registerHooks({
  load: (url, context, nextLoad) =>
    url.startsWith(root) && url.endsWith(".ts")
      ? { format: "module", shortCircuit: true, source: stripTypeScriptTypes(readFileSync(new URL(url), "utf8")) }
      : nextLoad(url, context),
});
