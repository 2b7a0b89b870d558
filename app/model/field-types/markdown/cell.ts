import { isObject } from "~/model/base/json";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import type { Markdown } from "./type";

const markdown: SheetForm<Markdown> = {
  write: (value) => value.markdown,
  read(text) {
    const json = jsonIn(text);
    return isObject(json) && "markdown" in json ? json : { markdown: text };
  },
};

export default markdown;
