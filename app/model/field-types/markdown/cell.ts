import { isObject } from "~/model/base/json";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import type { Markdown } from "./type";
import { markdownLink } from "../rich_text/to-markdown";

const markdown: SheetForm<Markdown> = {
  takesLinks: true,
  keepsEntities: true,
  leastLength: (text) => (text.startsWith("{") ? 0 : text.length),
  write: (value) => value.markdown,
  read(text, { link }) {
    const json = jsonIn(text);
    return isObject(json) && "markdown" in json ? json : { markdown: link ? markdownLink(text, link) : text };
  },
};

export default markdown;
