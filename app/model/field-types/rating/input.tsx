import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { textAt } from "../shared/json-form";
import { TextInput } from "../shared/text-input";
import { scaleOf } from "./type";

export default function RatingInput({ value, onChange, ...props }: InputProps): ReactElement {
  const scale = scaleOf(props.field.rules);
  return (
    <TextInput
      {...props}
      inputMode="decimal"
      suffix={`from ${scale.scale_min} to ${scale.scale_max}`}
      placeholder={textAt(props.field.default, "value")}
      value={textAt(value, "value")}
      onChange={(text) => {
        onChange(text === null ? null : { value: text, ...scale });
      }}
    />
  );
}
