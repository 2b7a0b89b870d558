import { Button, InlineStack, Select } from "@shopify/polaris";
import { ListBulletedIcon, ListNumberedIcon, TextBoldIcon, TextItalicIcon } from "@shopify/polaris-icons";
import type { Editor } from "@tiptap/core";
import { useEditorState } from "@tiptap/react";
import type { ReactElement } from "react";
import { LinkButton } from "./link-button";

const LEVELS = [1, 2, 3, 4, 5, 6] as const;
const STYLES = [
  { value: "", label: "Paragraph" },
  ...LEVELS.map((level) => ({ value: String(level), label: `Heading ${level}` })),
];
const TOGGLES = [
  { name: "bold", label: "Bold", icon: TextBoldIcon, command: "toggleBold" },
  { name: "italic", label: "Italic", icon: TextItalicIcon, command: "toggleItalic" },
  { name: "bulletList", label: "Bulleted list", icon: ListBulletedIcon, command: "toggleBulletList" },
  { name: "orderedList", label: "Numbered list", icon: ListNumberedIcon, command: "toggleOrderedList" },
] as const;

export function Toolbar({ editor, disabled }: { editor: Editor; disabled: boolean | undefined }): ReactElement {
  const { active, level } = useEditorState({
    editor,
    selector: () => ({
      active: [...TOGGLES.map(({ name }) => name), "link"].filter((name) => editor.isActive(name)),
      level: LEVELS.find((candidate) => editor.isActive("heading", { level: candidate })),
    }),
  });
  return (
    <div className="rich-text-toolbar">
      <InlineStack gap="100" blockAlign="center">
        <Select
          label="Text style"
          labelHidden
          options={STYLES}
          disabled={disabled}
          value={String(level ?? "")}
          onChange={(style) => {
            const chain = editor.chain().focus();
            const chosen = LEVELS.find((candidate) => String(candidate) === style);
            (chosen ? chain.setHeading({ level: chosen }) : chain.setParagraph()).run();
          }}
        />
        {TOGGLES.map(({ name, label, icon, command }) => (
          <Button
            key={name}
            variant="tertiary"
            icon={icon}
            accessibilityLabel={label}
            pressed={active.includes(name)}
            disabled={disabled}
            onClick={() => editor.chain().focus()[command]().run()}
          />
        ))}
        <LinkButton editor={editor} isActive={active.includes("link")} disabled={disabled} />
      </InlineStack>
    </div>
  );
}
