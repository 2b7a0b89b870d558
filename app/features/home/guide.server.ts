import MarkdownIt from "markdown-it";
import { own } from "~/model/base/json";

const FOLDER = "../../../docs/merchants/";
const pages = import.meta.glob<string>("../../../docs/merchants/*.md", {
  eager: true,
  query: "?raw",
  import: "default",
});
const images = import.meta.glob<string>("../../../docs/merchants/images/*", {
  eager: true,
  query: "?url",
  import: "default",
});
const STYLES = `body{max-width:46em;margin:2em auto;padding:0 1em;font:16px/1.6 system-ui,sans-serif;color:#303030}
img{max-width:100%;border:1px solid #ddd;border-radius:8px}a{color:#005bd3}td,th{padding:.4em 1em .4em 0;text-align:start;vertical-align:top}`;

/** The guide for merchants, which is the same for every shop and needs no sign-in. */
export function guideResponse(path: string): Response {
  const image = own(images, FOLDER + path);
  const source = own(pages, FOLDER + path);
  if (!source) return new Response(null, { status: 302, headers: { Location: image ?? "/help/README.md" } });
  const home = path === "README.md" ? "" : '<nav><a href="README.md">Global Fields guide</a></nav>';
  const head = `<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,"><title>Global Fields guide</title><style>${STYLES}</style>`;
  return new Response(`<!doctype html><html lang="en">${head}${home}<main>${new MarkdownIt().render(source)}</main>`, {
    headers: { "Content-Type": "text/html; charset=utf-8" },
  });
}
