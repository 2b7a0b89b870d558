import { Checkbox } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";

export default function BooleanInput({ field, value, onChange, ...props }: InputProps): ReactElement {
  return (
    <Checkbox
      {...props}
      labelHidden={false}
      checked={(value ?? field.default) === true}
      onChange={(isChecked) => {
        onChange(isChecked);
      }}
    />
  );
}
