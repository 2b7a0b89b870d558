import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { TextInput } from "../shared/text-input";

export default function DecimalInput(props: InputProps): ReactElement {
  return <TextInput {...props} inputMode="decimal" />;
}
