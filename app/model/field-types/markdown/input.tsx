import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { textAt } from "../shared/json-form";
import { MarkupInput } from "../shared/markup-input";

export default function MarkdownInput(props: InputProps): ReactElement {
  return (
    <MarkupInput
      {...props}
      convertPaste={async (html) => (await import("../rich_text/pasted-source")).pastedSource(html, "markdown")}
      source={textAt(props.value, "markdown")}
      onType={(markdown) => {
        // The server makes the real HTML. Until then the source stands in for it in the size meter.
        props.onChange({ markdown, html: markdown });
      }}
    />
  );
}
