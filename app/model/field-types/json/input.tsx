import { useState, type ReactElement } from "react";
import { Invalid } from "../contracts/contract";
import type { InputProps } from "../contracts/input-contract";
import { TextInput } from "../shared/text-input";
import { json } from "./type";

export default function JsonInput(props: InputProps): ReactElement {
  const [isTyping, setTyping] = useState(false);
  const parsed = isTyping || props.value === null ? null : json.parse(props.value);
  return (
    <TextInput
      {...props}
      monospaced
      multiline={4}
      maxHeight={400}
      error={props.error ?? (parsed instanceof Invalid ? parsed.message : undefined)}
      onFocus={() => {
        setTyping(true);
      }}
      onBlur={() => {
        setTyping(false);
      }}
    />
  );
}
