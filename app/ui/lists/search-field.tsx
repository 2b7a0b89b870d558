import { Icon, TextField } from "@shopify/polaris";
import { SearchIcon } from "@shopify/polaris-icons";
import { memo, type ReactElement } from "react";

interface Props {
  label: string;
  value: string;
  onChange: (value: string) => void;
  loading?: boolean;
}

export const SearchField = memo(function SearchField(props: Props): ReactElement {
  return (
    <TextField
      {...props}
      labelHidden
      placeholder={props.label}
      autoComplete="off"
      prefix={<Icon source={SearchIcon} />}
      clearButton
      onClearButtonClick={() => {
        props.onChange("");
      }}
    />
  );
});
