import type { Editor } from "@tiptap/core";
import { Slice } from "@tiptap/pm/model";
import { holdsMarkdown, type Clipboard } from "../shared/clipboard";
import { readLink } from "../shared/read-link";
import { documentOf } from "./editor-document";
import { htmlToTree } from "./from-html";

function insert({ view }: Editor, html: string): string[] {
  const { tree, dropped } = htmlToTree(html);
  const { content } = view.state.schema.nodeFromJSON(documentOf(tree));
  view.dispatch(view.state.tr.replaceSelection(Slice.maxOpen(content)).scrollIntoView());
  return dropped;
}

async function insertMarkdown(editor: Editor, text: string): Promise<string[]> {
  const { markdownToHtml } = await import("../shared/read-markdown");
  return editor.isDestroyed ? [] : insert(editor, markdownToHtml(text));
}

/** An address that is pasted over some words links them. Alone, it is its own text. */
function insertLink(editor: Editor, text: string): boolean {
  const href = /^#|^\/$|\s/.test(text) ? undefined : readLink(text);
  if (typeof href !== "string") return false;
  const chain = editor.chain();
  if (!editor.state.selection.empty) return chain.setLink({ href }).run();
  return chain.insertContent({ type: "text", text, marks: [{ type: "link", attrs: { href } }] }).run();
}

/** Resolves with what was left out. Nothing for plain text, which the editor pastes by itself. */
export function pasteInto(editor: Editor, clipboard: Clipboard): Promise<string[]> | undefined {
  const { text, html } = clipboard;
  if (holdsMarkdown(clipboard)) return insertMarkdown(editor, text);
  if (html) return Promise.resolve(insert(editor, html));
  return insertLink(editor, text.trim()) ? Promise.resolve([]) : undefined;
}
