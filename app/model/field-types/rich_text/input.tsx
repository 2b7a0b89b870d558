import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { heavyInput } from "../shared/heavy-input";
import { treeToHtml } from "./to-html";
import { readTree } from "./tree";

/** The text where the editor will put it, so that it can be read at once and the editor's arrival moves nothing. */
function TextWithoutEditor({ value }: InputProps): ReactElement {
  const tree = readTree(value);
  return (
    <div className="rich-text" aria-busy {...{ inert: "" }}>
      <div className="rich-text-toolbar" />
      <div className="tiptap" dangerouslySetInnerHTML={{ __html: tree ? treeToHtml(tree) : "" }} />
    </div>
  );
}

export default heavyInput(() => import("./editor"), TextWithoutEditor);
