import type { Converter } from "../contracts/contract";
import server from "./server";
import type { Markdown } from "./type";

const markdown: Converter<Markdown> = {
  toText: (value) => value.markdown,
  toHtml: (value) => server.preview(value).html,
  fromText: (text) => ({ markdown: text }),
  // Markdown may hold HTML.
  fromHtml: (html) => ({ input: { markdown: html }, dropped: [] }),
};

export default markdown;
