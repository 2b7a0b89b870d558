import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { TextInput } from "../shared/text-input";
import { color } from "./type";

export default function ColorInput(props: InputProps): ReactElement {
  const current = color.parse(props.value ?? props.field.default);
  const swatch = (
    <input
      type="color"
      className="color-swatch"
      aria-label={`Pick ${props.label}`}
      disabled={props.disabled}
      value={typeof current === "string" ? current.toLowerCase() : "#ffffff"}
      onChange={(event) => {
        props.onChange(event.target.value);
      }}
    />
  );
  return <TextInput {...props} placeholder="#rrggbb" connectedLeft={swatch} />;
}
