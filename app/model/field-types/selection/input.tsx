import { Select } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { choicesOf } from "../shared/choice-validations";

export default function SelectionInput({ field, value, onChange, ...props }: InputProps): ReactElement {
  const chosen = typeof value === "string" ? value : "";
  const choices = [...new Set(choicesOf(field.rules))];
  const options = [
    { value: "", label: typeof field.default === "string" ? `Default (${field.default})` : "None" },
    ...choices.map((choice) => ({ value: choice, label: choice })),
    ...(chosen && !choices.includes(chosen) ? [{ value: chosen, label: `${chosen} (no longer a choice)` }] : []),
  ];
  return (
    <Select
      {...props}
      requiredIndicator={field.required}
      options={options}
      value={chosen}
      onChange={(choice) => {
        onChange(choice || null);
      }}
    />
  );
}
