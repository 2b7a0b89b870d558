import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { TextInput } from "../shared/text-input";

export default function DateInput(props: InputProps): ReactElement {
  return <TextInput {...props} type="date" />;
}
