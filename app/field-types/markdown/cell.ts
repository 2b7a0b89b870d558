import { isObject } from "~/model/json";
import { jsonIn } from "../shared/cell-forms";
import type { SheetForm } from "../sheet-contract";
import type { Markdown } from "./type";

const markdown: SheetForm<Markdown> = {
  write: (value) => value.markdown,
  read(text) {
    const json = jsonIn(text);
    return isObject(json) && "markdown" in json ? json : { markdown: text };
  },
};

export default markdown;
