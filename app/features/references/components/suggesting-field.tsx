import { Tag } from "@shopify/polaris";
import { useState, type KeyboardEvent, type ReactElement } from "react";
import { foldText, isSameText, matchesSearch } from "~/model/base/compare-text";
import { tagsIn } from "~/model/content/rules/conditions";
import { callAction } from "~/ui/actions/call-action";
import { ComboField } from "~/ui/lists/combo-field";
import type { suggestValues } from "../suggestions.server";

const MAX_SUGGESTED = 20;

interface Props {
  by: string;
  label: string;
  placeholder?: string;
  value: string;
  disabled?: boolean;
  onChange: (value: string) => void;
}

interface Suggestions {
  load: () => void;
  /** What was typed comes first, in the store's spelling if it has one, since Enter takes the first. */
  matching: (typed: string, taken?: string[]) => string[];
  isKnown: (text: string) => boolean;
}

function useSuggestions(by: string): Suggestions {
  const [known, setKnown] = useState<Record<string, string[]>>({});
  const values = known[by] ?? [];
  const load = async (): Promise<void> => {
    const outcome = await callAction<typeof suggestValues>("suggest-values", { by });
    if (outcome.status === "saved") setKnown((earlier) => ({ ...earlier, ...outcome.result }));
  };
  return {
    load: () => void (known[by] ?? load()),
    matching: (typed, taken = []) => {
      const folded = new Set(taken.map(foldText));
      const found = values.filter((text) => matchesSearch(text, typed) && !folded.has(foldText(text)));
      const first = found.find((text) => isSameText(text, typed)) ?? typed.trim();
      return [...new Set([first, ...found])].filter(Boolean).slice(0, MAX_SUGGESTED);
    },
    isKnown: (text) => values.includes(text),
  };
}

/** A comma or Enter ends a tag. One that is still being typed counts too, so none is lost by choosing Save. */
function TagsField({ by, value, onChange, ...field }: Props): ReactElement {
  const { load, matching, isKnown } = useSuggestions(by);
  const [text, setText] = useState("");
  const all = tagsIn(value);
  // The value may have been replaced from outside, as by Discard.
  const typed = text.trim() === "" || all.at(-1) === text.trim() ? text : "";
  const tags = typed.trim() ? all.slice(0, -1) : all;
  const change = (ended: string[], next: string): void => {
    const distinct = ended.filter((tag, index) => ended.findIndex((other) => isSameText(other, tag)) === index);
    setText(next);
    onChange([...distinct, ...tagsIn(next)].join(", "));
  };
  const onKeyDown = ({ key, target }: KeyboardEvent): void => {
    if (key === "Backspace" && typed === "" && target instanceof HTMLInputElement) change(tags.slice(0, -1), "");
  };
  const chips = tags.map((tag, index) => (
    <Tag
      key={index}
      disabled={field.disabled}
      onRemove={() => {
        change(tags.toSpliced(index, 1), typed);
      }}
    >
      {tag}
    </Tag>
  ));
  return (
    <div role="presentation" onKeyDown={onKeyDown}>
      <ComboField
        {...field}
        labelHidden
        placeholder={tags.length > 0 ? "Or another tag" : (field.placeholder ?? "One or more tags")}
        // Always there, since Polaris would otherwise replace the input with the first tag, and lose the focus.
        verticalContent={<div className="tag-list">{chips}</div>}
        text={typed}
        separator=","
        options={matching(typed, tags).map((tag) => ({ value: tag, label: isKnown(tag) ? tag : `Add “${tag}”` }))}
        onType={(next) => {
          const end = next.lastIndexOf(",") + 1;
          change([...tags, ...tagsIn(next.slice(0, end))], next.slice(end).trimStart());
        }}
        onSelect={(tag) => {
          change([...tags, tag], "");
        }}
        onOpen={load}
      />
    </div>
  );
}

function ValueField({ by, value, onChange, ...field }: Props): ReactElement {
  const { load, matching, isKnown } = useSuggestions(by);
  return (
    <ComboField
      {...field}
      labelHidden
      text={value}
      options={matching(value).flatMap((text) => (isKnown(text) && text !== value ? { value: text, label: text } : []))}
      onType={onChange}
      onSelect={onChange}
      onOpen={load}
    />
  );
}

/** For tags, a product type or a vendor. The store's own are offered, and any other can be typed. */
export function SuggestingField(props: Props): ReactElement {
  return props.by === "tag" ? <TagsField {...props} /> : <ValueField {...props} />;
}
