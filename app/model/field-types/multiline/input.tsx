import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { TextInput } from "../shared/text-input";

export default function MultilineInput(props: InputProps): ReactElement {
  return <TextInput {...props} multiline={2} maxHeight={400} />;
}
