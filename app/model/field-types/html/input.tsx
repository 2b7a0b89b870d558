import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { MarkupInput } from "../shared/markup-input";

export default function HtmlInput(props: InputProps): ReactElement {
  return (
    <MarkupInput
      {...props}
      convertPaste={async (html) => (await import("../rich_text/pasted-source")).pastedSource(html, "html")}
      source={typeof props.value === "string" ? props.value : ""}
      onType={props.onChange}
    />
  );
}
