import { Checkbox, Select, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { RuleInput, Rules } from "~/model/field-types/contracts/contract";
import { useInputServices } from "~/model/field-types/contracts/input-services";

interface Props {
  input: RuleInput;
  rules: Rules;
  error: string | undefined;
  disabled: boolean;
  onChange: (rules: Rules) => void;
}

export function RuleControl({
  input: { key, kind, label, helpText, options },
  rules,
  onChange,
  ...state
}: Props): ReactElement {
  const { metaobjectTypes } = useInputServices().shop;
  const { [key]: rule, ...others } = rules;
  const shared = { label, helpText, ...state };
  const set = (value: string | boolean): void => {
    onChange(value ? { ...others, [key]: kind === "lines" ? String(value).split("\n") : value } : others);
  };
  if (kind === "flag") return <Checkbox {...shared} checked={rule === true} onChange={set} />;
  const text = [rule ?? []].flat().join("\n");
  if (kind === "choice") return <Select {...shared} options={options} value={text} onChange={set} />;
  if (kind === "metaobject-type") {
    const placeholder = metaobjectTypes.length > 0 ? "Choose one" : "Your store has none yet";
    return (
      <Select
        {...shared}
        placeholder={placeholder}
        options={metaobjectTypes.map(({ type, name }) => ({ value: type, label: name }))}
        value={text}
        onChange={set}
      />
    );
  }
  return (
    <TextField
      {...shared}
      autoComplete="off"
      type={kind === "date" ? "date" : "text"}
      multiline={kind === "lines" && 3}
      value={text}
      onChange={set}
    />
  );
}
