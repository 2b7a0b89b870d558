import { gzipSync } from "node:zlib";
import { getExtension } from "@shopify/ui-extensions-tester";
import { buildSync } from "esbuild";
import { JSDOM } from "jsdom";
import { onTestFinished, vi } from "vitest";

/** Gives a UI extension a page for one test. */
export function setUpExtension(target, folder: string) {
  const extension = getExtension(target, { configSearchDir: `extensions/${folder}` });
  // Test files share their worker's globals, so this lends jsdom's document alone.
  const { window } = new JSDOM();
  const { body } = window.document;
  vi.stubGlobal("document", window.document);
  const realFetch = fetch;
  extension.setUp();
  onTestFinished(() => {
    extension.tearDown();
    vi.unstubAllGlobals();
  });
  const all = (selector: string) => [...body.querySelectorAll(selector)];
  return {
    extension,
    realFetch,
    all,
    texts: (selector: string) => all(selector).map(({ textContent }) => textContent),
    dispatch: (element: Element, type: string) => element.dispatchEvent(new window.Event(type)),
  };
}

/** With its size once it is compressed. */
export function bundled(folder: string) {
  const entryPoints = [`extensions/${folder}/src/block.tsx`];
  const [{ text, contents }] = buildSync({
    entryPoints,
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
  }).outputFiles;
  return { text, size: gzipSync(contents).length };
}
