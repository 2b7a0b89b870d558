import { Box, InlineStack, Tag, TextField } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { wordsIn } from "../shared/word-list";

/** What is being typed counts as the last tag already, so that saving without pressing Enter loses nothing. */
export default function TagsInput({ field, value, onChange, ...props }: InputProps): ReactElement {
  const [lastTyped, setTyped] = useState("");
  const words = wordsIn(value);
  const typed = words.at(-1) === lastTyped ? lastTyped : "";
  const finished = typed ? words.slice(0, -1) : words;
  const update = (tags: string[], unfinished: string): void => {
    const all = [...new Set(tags.map((tag) => tag.trim())), unfinished].filter(Boolean);
    setTyped(unfinished);
    onChange(all.length > 0 ? all : null);
  };
  const chips = finished.map((tag) => (
    <Tag
      key={tag}
      disabled={props.disabled}
      onRemove={() => {
        update(
          finished.filter((other) => other !== tag),
          typed,
        );
      }}
    >
      {tag}
    </Tag>
  ));
  return (
    <div
      onKeyDown={({ key, target }) => {
        if (key === "Enter" && target instanceof HTMLInputElement && typed) update(words, "");
      }}
    >
      <TextField
        {...props}
        autoComplete="off"
        requiredIndicator={field.required}
        placeholder="Type, then press Enter or comma"
        value={typed}
        onChange={(text) => {
          const parts = text.split(",");
          update([...finished, ...parts.slice(0, -1)], parts.at(-1)?.trimStart() ?? "");
        }}
      />
      {chips.length > 0 && (
        <Box paddingBlockStart="200">
          <InlineStack gap="100">{chips}</InlineStack>
        </Box>
      )}
    </div>
  );
}
