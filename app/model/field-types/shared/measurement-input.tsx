import { Select } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { textAt } from "./json-form";
import type { Units } from "./measurement";
import { TextInput } from "./text-input";

export function MeasurementInput({ value, onChange, units, ...props }: InputProps & { units: Units }): ReactElement {
  // An empty value has no unit, but the merchant may choose one first.
  const [lastUnit, setLastUnit] = useState(
    textAt(value ?? props.field.default, "unit") || (Object.keys(units)[0] ?? ""),
  );
  const amount = textAt(value, "value");
  const unit = textAt(value, "unit") || lastUnit;
  const unitSelect = (
    <Select
      label={`Unit of ${props.label}`}
      labelHidden
      disabled={props.disabled}
      options={Object.entries(units).map(([name, symbol]) => ({ value: name, label: symbol }))}
      value={unit}
      onChange={(chosen) => {
        setLastUnit(chosen);
        if (amount !== "") onChange({ value: amount, unit: chosen });
      }}
    />
  );
  return (
    <TextInput
      {...props}
      inputMode="decimal"
      connectedRight={unitSelect}
      placeholder={textAt(props.field.default, "value")}
      value={amount}
      onChange={(text) => {
        onChange(text === null ? null : { value: text, unit });
      }}
    />
  );
}
