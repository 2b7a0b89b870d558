import type { VNode } from "preact";
import type { FormField } from "../../../app/model/content/resource-fields/customer-form";
import { itemsIn } from "./values";
import { labelOf, say } from "./words";

interface Props {
  field: FormField;
  value: string;
  error: string | undefined;
  disabled: boolean;
  onChange: (value: string) => void;
}

// An option without a value would take its text as one. No choice has a line break.
const NO_CHOICE = "\n";

const targetOf = ({ currentTarget }: Event): { value?: string; values?: string[]; checked?: boolean } =>
  currentTarget as object;

export function FieldInput({ field, value, error, disabled, onChange }: Props): VNode {
  const { key: name, type, required, validations } = field;
  const common = { name, label: labelOf(field), error, disabled };
  const choices = itemsIn(validations.choices);
  const read = (event: Event): void => {
    const typed = targetOf(event).value ?? "";
    onChange(typed === NO_CHOICE ? "" : typed);
  };
  const typed = { ...common, required, value, onInput: read, onChange: read };

  if (type === "boolean")
    return (
      <s-checkbox
        {...common}
        checked={value === "true"}
        onChange={(event) => {
          onChange(String(targetOf(event).checked === true));
        }}
      />
    );
  if (type === "list.single_line_text_field")
    return (
      <s-choice-list
        {...common}
        multiple
        values={itemsIn(value)}
        onChange={(event) => {
          const ticked = choices.filter((choice) => targetOf(event).values?.includes(choice));
          onChange(ticked.length > 0 ? JSON.stringify(ticked) : "");
        }}
      >
        {choices.map((choice) => (
          <s-choice key={choice} value={choice}>
            {choice}
          </s-choice>
        ))}
      </s-choice-list>
    );
  if (choices.length > 0)
    return (
      <s-select {...common} required={required} value={value || NO_CHOICE} onChange={read}>
        <s-option value={NO_CHOICE}>{say("noChoice")}</s-option>
        {/* A stored value may no longer be among the choices. */}
        {[...new Set([...choices, value])].filter(Boolean).map((choice) => (
          <s-option key={choice} value={choice}>
            {choice}
          </s-option>
        ))}
      </s-select>
    );
  if (type === "multi_line_text_field") return <s-text-area {...typed} rows={3} />;
  if (type === "date") return <s-date-field {...typed} />;
  if (type === "url") return <s-url-field {...typed} />;
  if (type === "single_line_text_field") return <s-text-field {...typed} />;
  return <s-number-field {...typed} controls="none" inputMode={type === "number_integer" ? "numeric" : "decimal"} />;
}
