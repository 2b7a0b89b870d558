import { Banner } from "@shopify/polaris";
import type { JSONContent } from "@tiptap/core";
import { ListItem } from "@tiptap/extension-list";
import { Slice } from "@tiptap/pm/model";
import { EditorContent, useEditor } from "@tiptap/react";
import { StarterKit } from "@tiptap/starter-kit";
import { dequal } from "dequal";
import { useEffect, useState, type ReactElement } from "react";
import type { Json } from "~/model/base/json";
import type { InputProps } from "../contracts/input-contract";
import { isSafeLink } from "../shared/read-link";
import { fromEditorDocument, toEditorBlocks } from "./editor-document";
import { htmlToTree } from "./from-html";
import { Toolbar } from "./toolbar";
import { readTree } from "./tree";

// Only what Shopify's tree can hold, so that nothing can be written that a save would lose.
const EXTENSIONS = [
  StarterKit.configure({
    ...{ blockquote: false, code: false, codeBlock: false, horizontalRule: false, strike: false, underline: false },
    listItem: false,
    trailingNode: false,
    link: {
      openOnClick: false,
      autolink: false,
      isAllowedUri: isSafeLink,
      HTMLAttributes: { target: null, rel: null },
    },
  }),
  ListItem.extend({ content: "paragraph" }),
];

function documentOf(value: Json): JSONContent {
  const tree = readTree(value);
  return { type: "doc", content: tree?.children.length ? toEditorBlocks(tree) : [{ type: "paragraph" }] };
}

export default function RichTextEditor({ label, value, onChange, disabled }: InputProps): ReactElement {
  const [dropped, setDropped] = useState<string[]>([]);
  const [initial] = useState(() => documentOf(value));
  const editor = useEditor({
    extensions: EXTENSIONS,
    content: initial,
    editable: !disabled,
    onUpdate: ({ editor: changed }) => {
      onChange(fromEditorDocument(changed.getJSON()));
    },
    editorProps: {
      attributes: { role: "textbox", "aria-label": label, "aria-multiline": "true" },
      handlePaste: (view, { clipboardData }) => {
        const html = clipboardData?.getData("text/html");
        if (!html) return false;
        const converted = htmlToTree(html);
        const { content } = view.state.schema.nodeFromJSON(documentOf(converted.tree));
        setDropped(converted.dropped);
        view.dispatch(view.state.tr.replaceSelection(Slice.maxOpen(content)).scrollIntoView());
        return true;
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
      {dropped.length > 0 && (
        <Banner
          tone="warning"
          onDismiss={() => {
            setDropped([]);
          }}
        >
          Rich text can't hold some of what you pasted. Left out: {dropped.join(", ")}.
        </Banner>
      )}
    </>
  );
}
