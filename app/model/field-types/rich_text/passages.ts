import type { EditPassage, Passages } from "../contracts/passage-contract";
import { editPieces } from "../shared/edit-pieces";
import type { Block, Inline, Text, Tree } from "./tree";

function editLine(line: Inline[], edit: EditPassage): Inline[] {
  const texts = line.flatMap((node) => (node.type === "text" ? node : node.children));
  const values = editPieces(
    texts.map(({ value }) => value),
    edit,
  ).values();
  const next = (node: Text): Text => ({ ...node, value: values.next().value ?? "" });
  return line.map((node) => (node.type === "text" ? next(node) : { ...node, children: node.children.map(next) }));
}

function editBlock(block: Block, edit: EditPassage): Block {
  return block.type === "list"
    ? { ...block, children: block.children.map((item) => ({ ...item, children: editLine(item.children, edit) })) }
    : { ...block, children: editLine(block.children, edit) };
}

const passages: Passages<Tree> = (tree, edit) => ({
  ...tree,
  children: tree.children.map((block) => editBlock(block, edit)),
});

export default passages;
