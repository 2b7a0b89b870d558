import { Banner, BlockStack, Checkbox, Select, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ValidationInput, Validations } from "~/model/field-types/contracts/contract";
import { useInputServices } from "~/model/field-types/contracts/input-services";
import { ListSelect } from "~/ui/lists/list-select";

interface Props {
  input: ValidationInput;
  validations: Validations;
  error: string | undefined;
  disabled: boolean;
  onChange: (validations: Validations) => void;
}

export function ValidationControl({
  input: { key, kind, label, helpText, options, warning },
  validations,
  onChange,
  ...state
}: Props): ReactElement {
  const { metaobjectTypes } = useInputServices().shop;
  const { [key]: validation, ...others } = validations;
  const shared = { label, helpText, ...state };
  const set = (value: string | boolean): void => {
    onChange(value ? { ...others, [key]: kind === "lines" ? String(value).split("\n") : value } : others);
  };
  if (kind === "flag")
    return (
      <BlockStack gap="200">
        <Checkbox {...shared} checked={validation === true} onChange={set} />
        {validation && warning && <Banner tone="warning">{warning}</Banner>}
      </BlockStack>
    );
  const text = [validation ?? []].flat().join("\n");
  if (kind === "choice") return <Select {...shared} options={options} value={text} onChange={set} />;
  if (kind === "metaobject-type") {
    const placeholder = metaobjectTypes.length > 0 ? "Choose one" : "Your store has none yet";
    return (
      <ListSelect
        {...shared}
        placeholder={placeholder}
        options={metaobjectTypes.map(({ type, name }) => ({ value: type, label: name }))}
        value={text}
        onChange={set}
      />
    );
  }
  return (
    <TextField
      {...shared}
      autoComplete="off"
      type={kind === "date" ? "date" : "text"}
      multiline={kind === "lines" && 3}
      value={text}
      onChange={set}
    />
  );
}
