import { Banner } from "@shopify/polaris";
import { wrappingInputRule, type Editor } from "@tiptap/core";
import { ListItem, OrderedList } from "@tiptap/extension-list";
import { EditorContent, useEditor } from "@tiptap/react";
import { StarterKit } from "@tiptap/starter-kit";
import { dequal } from "dequal";
import { useEffect, useState, type ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { clipboardOf, MARKDOWN_NOT_LOADED } from "../shared/clipboard";
import { PasteNotice } from "../shared/paste-notice";
import { isSafeLink } from "../shared/read-link";
import { documentOf, fromEditorDocument } from "./editor-document";
import { pasteInto } from "./paste";
import { Toolbar } from "./toolbar";

// Only what Shopify's tree can hold, so that nothing can be written that a save would lose.
const EXTENSIONS = [
  StarterKit.configure({
    ...{ blockquote: false, code: false, codeBlock: false, horizontalRule: false, strike: false, underline: false },
    listItem: false,
    orderedList: false,
    trailingNode: false,
    link: {
      openOnClick: false,
      autolink: false,
      linkOnPaste: false,
      isAllowedUri: isSafeLink,
      HTMLAttributes: { target: null, rel: null },
    },
  }),
  ListItem.extend({ content: "paragraph" }),
  // Tiptap would also make a list of a typed or pasted “2.” or “a.”, which a save would turn into “1.”.
  OrderedList.extend({
    addProseMirrorPlugins: () => [],
    addInputRules() {
      return [wrappingInputRule({ find: /^1\.\s$/, type: this.type })];
    },
  }),
];

export default function RichTextEditor({ label, value, onChange, disabled }: InputProps): ReactElement {
  const [dropped, setDropped] = useState<string[]>([]);
  const [hasFailed, setHasFailed] = useState(false);
  const [initial] = useState(() => documentOf(value));
  const editor: Editor = useEditor({
    extensions: EXTENSIONS,
    content: initial,
    // The rules for bold and italic would take the stars out of plain text.
    enablePasteRules: ["link"],
    editable: !disabled,
    onUpdate: ({ editor: changed }) => {
      onChange(fromEditorDocument(changed.getJSON()));
    },
    editorProps: {
      attributes: { role: "textbox", "aria-label": label, "aria-multiline": "true" },
      handlePaste: (_view, { clipboardData }): boolean => {
        const pasting = pasteInto(editor, clipboardOf(clipboardData));
        setDropped([]);
        setHasFailed(false);
        pasting?.then(setDropped, () => {
          setHasFailed(true);
        });
        return pasting !== undefined;
      },
    },
  });
  // A discard or a merge changes the value from outside.
  useEffect(() => {
    if (!editor.isDestroyed && !dequal(fromEditorDocument(editor.getJSON()), value))
      editor.commands.setContent(documentOf(value), { emitUpdate: false });
  }, [editor, value]);

  return (
    <>
      <div className="rich-text">
        <Toolbar editor={editor} disabled={disabled} />
        <EditorContent editor={editor} />
      </div>
      {hasFailed && <Banner tone="warning">{MARKDOWN_NOT_LOADED}</Banner>}
      <PasteNotice
        holder="Rich text"
        dropped={dropped}
        onDismiss={() => {
          setDropped([]);
        }}
      />
    </>
  );
}
