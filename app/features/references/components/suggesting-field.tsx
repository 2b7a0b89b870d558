import { Autocomplete } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { callAction } from "~/ui/actions/call-action";
import { matchesSearch } from "~/model/base/compare-text";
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

/** For a tag, a product type or a vendor. The store's own are offered, and any other can be typed. */
export function SuggestingField({ by, value, onChange, ...field }: Props): ReactElement {
  const [known, setKnown] = useState<Record<string, string[]>>();
  const load = async (): Promise<void> => {
    const outcome = await callAction<typeof suggestValues>("suggest-values", {});
    if (outcome.status === "saved") setKnown(outcome.result);
  };
  const matches = (known?.[by] ?? []).filter((text) => text !== value && matchesSearch(text, value));
  return (
    <Autocomplete
      options={matches.slice(0, MAX_SUGGESTED).map((text) => ({ value: text, label: text }))}
      selected={[]}
      onSelect={([text = ""]) => {
        onChange(text);
      }}
      textField={
        <Autocomplete.TextField
          {...field}
          labelHidden
          autoComplete="off"
          value={value}
          onChange={(text) => {
            onChange(text);
          }}
          onFocus={() => void (known ?? load())}
        />
      }
    />
  );
}
