import { rendered, type Renderer } from "../shared/rendering";
import { htmlToTree, type Converted } from "./from-html";

export const TREE_RENDERER: Renderer<Converted> = {
  name: "rich-text",
  render: htmlToTree,
  placeholder: { tree: { type: "root", children: [] }, dropped: [], dangerous: [] },
};

export function treeFrom(html: string): Converted {
  return rendered(TREE_RENDERER, html);
}
