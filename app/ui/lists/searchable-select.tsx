import { Icon } from "@shopify/polaris";
import { SelectIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement, type ReactNode } from "react";
import { foldText, matchesSearch } from "~/model/base/compare-text";
import { ComboField, type ComboOption } from "./combo-field";

const MAX_SHOWN = 100;

export interface SelectOption extends ComboOption {
  /** Other words that someone might look for it by. */
  keywords?: string;
  /** Other names of this option alone. Typed in full, they put it first. */
  aliases?: string[];
}

interface Props {
  label: string;
  labelHidden?: boolean;
  placeholder?: string;
  helpText?: ReactNode;
  error?: string;
  disabled?: boolean;
  options: SelectOption[];
  value: string;
  onChange: (value: string) => void;
}

/** Enter takes the first, so the closest matches come first. */
function search(options: SelectOption[], text: string): SelectOption[] {
  const typed = foldText(text);
  const byLabel = options.filter(({ label }) => matchesSearch(label, text));
  const byOtherWords = options.filter(({ label, group = "", keywords = "" }) =>
    matchesSearch(`${label} ${group} ${keywords}`, text),
  );
  const exact = byLabel.filter(({ label }) => foldText(label) === typed);
  const byStart = byLabel.filter(({ label }) => foldText(label).startsWith(typed));
  const byAlias = options.filter(({ aliases }) => aliases?.some((alias) => foldText(alias) === typed));
  return [...new Set([...exact, ...byAlias, ...byStart, ...byLabel, ...byOtherWords])];
}

/** A select for a list that is too long to read through. Typing in it narrows the list. */
export function SearchableSelect({ options, value, onChange, placeholder = "Search", ...field }: Props): ReactElement {
  const [typed, setTyped] = useState<string>();
  const current = options.find((option) => option.value === value);
  const found = typed ? search(options, typed) : options;
  const note =
    found.length === 0
      ? `Nothing matches “${typed ?? ""}”.`
      : found.length > MAX_SHOWN && `Type to find the other ${found.length - MAX_SHOWN}.`;
  return (
    <ComboField
      {...field}
      placeholder={typed === undefined ? placeholder : "Type to search"}
      prefix={current?.icon && typed === undefined && <Icon source={current.icon} />}
      suffix={<Icon source={SelectIcon} />}
      selectTextOnFocus
      text={typed ?? current?.label ?? value}
      options={found.slice(0, MAX_SHOWN)}
      selected={value}
      note={note}
      onType={setTyped}
      onSelect={(chosen) => {
        if (chosen !== value) onChange(chosen);
      }}
      onOpen={() => {
        setTyped("");
      }}
      onClose={() => {
        setTyped(undefined);
      }}
    />
  );
}
