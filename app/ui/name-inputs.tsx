import { FormLayout, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { FieldErrors } from "~/model/base/errors";

interface Named {
  label: string;
  name: string;
  helpText: string;
}

interface Props {
  value: Named;
  errors: FieldErrors;
  isNew: boolean;
  disabled: boolean;
  suggest: (label: string) => string;
  onChange: (patch: Partial<Named>) => void;
}

/** The name follows the label until the merchant types one. */
export function NameInputs({ value, errors, isNew, disabled, suggest, onChange }: Props): ReactElement {
  const shared = { autoComplete: "off", disabled };
  return (
    <FormLayout>
      <FormLayout.Group>
        <TextField
          {...shared}
          label="Label"
          value={value.label}
          error={errors.label}
          onChange={(label) => {
            const isFollowing = isNew && ["", suggest(value.label)].includes(value.name);
            onChange(isFollowing ? { label, name: suggest(label) } : { label });
          }}
        />
        <TextField
          {...shared}
          label="Name"
          monospaced
          readOnly={!isNew}
          helpText="What your theme calls it."
          value={value.name}
          error={errors.name}
          onChange={(name) => {
            onChange({ name });
          }}
        />
      </FormLayout.Group>
      <TextField
        {...shared}
        label="Help text"
        helpText="Shown to whoever fills this in."
        value={value.helpText}
        error={errors.helpText}
        onChange={(helpText) => {
          onChange({ helpText });
        }}
      />
    </FormLayout>
  );
}
