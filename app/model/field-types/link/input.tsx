import { InlineGrid, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { InputGroup } from "../shared/input-group";
import { textAt } from "../shared/json-form";
import { useCompletion } from "../url/input";

export default function LinkInput(props: InputProps): ReactElement {
  const link = { text: textAt(props.value, "text"), url: textAt(props.value, "url") };
  const complete = useCompletion(link.url, (url) => {
    props.onChange({ ...link, url });
  });
  const input = (key: "text" | "url", label: string): ReactElement => (
    <TextField
      label={label}
      labelHidden
      placeholder={label}
      autoComplete="off"
      disabled={props.disabled}
      error={Boolean(props.error)}
      value={link[key]}
      onBlur={key === "url" ? complete : undefined}
      onChange={(text) => {
        const next = { ...link, [key]: text };
        props.onChange(next.text || next.url ? next : null);
      }}
    />
  );
  return (
    <InputGroup {...props}>
      <InlineGrid gap="200" columns={{ xs: 1, sm: 2 }}>
        {input("text", "Link text")}
        {input("url", "Address")}
      </InlineGrid>
    </InputGroup>
  );
}
