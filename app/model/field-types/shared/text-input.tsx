import { TextField, type TextFieldProps } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";

type Extras = Pick<
  TextFieldProps,
  | "type"
  | "multiline"
  | "maxHeight"
  | "inputMode"
  | "placeholder"
  | "connectedLeft"
  | "connectedRight"
  | "suffix"
  | "monospaced"
  | "onFocus"
  | "onBlur"
>;

export function TextInput({ field, value, onChange, placeholder, ...props }: InputProps & Extras): ReactElement {
  return (
    <TextField
      {...props}
      autoComplete="off"
      requiredIndicator={field.required}
      placeholder={typeof field.default === "string" ? field.default : placeholder}
      value={typeof value === "string" ? value : ""}
      onChange={(text) => {
        onChange(text === "" ? null : text);
      }}
    />
  );
}
