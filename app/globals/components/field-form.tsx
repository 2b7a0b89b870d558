import { FormLayout, Select, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import { NameInputs } from "~/components/name-inputs";
import { FIELD_TYPES, findFieldType } from "~/field-types";
import type { FieldErrors } from "~/model/errors";
import type { FieldDefinition } from "~/model/schema";
import { CellInput } from "./cell-input";
import { FlagCheckbox, LOCKED_HELP, PRIVATE_HELP } from "./flag-checkbox";

interface Props {
  field: FieldDefinition;
  errors: FieldErrors;
  isNew: boolean;
  hasValues: boolean;
  mayRepeat: boolean;
  disabled: boolean;
  suggest: (label: string) => string;
  onChange: (patch: Partial<FieldDefinition>) => void;
}

const TYPE_OPTIONS = Object.entries(FIELD_TYPES).map(([value, { label }]) => ({ value, label }));

export function FieldForm({
  field,
  errors,
  isNew,
  hasValues,
  mayRepeat,
  disabled,
  suggest,
  onChange,
}: Props): ReactElement {
  const ruleInputs = findFieldType(field.type)?.rules?.inputs ?? [];
  const flags = { of: field, errors, disabled, onChange };
  return (
    <FormLayout>
      <NameInputs value={field} {...{ errors, isNew, disabled, suggest, onChange }} />
      <Select
        label="Type"
        options={TYPE_OPTIONS}
        value={field.type}
        error={errors.type}
        disabled={disabled || hasValues}
        helpText={hasValues && LOCKED_HELP}
        onChange={(type) => {
          onChange({ type, default: null, rules: {} });
        }}
      />
      {ruleInputs.length > 0 && (
        <FormLayout.Group>
          {ruleInputs.map(({ key, label, kind, helpText }) => (
            <TextField
              key={key}
              {...{ label, helpText, disabled }}
              autoComplete="off"
              type={kind === "date" ? "date" : "text"}
              multiline={kind === "lines" && 3}
              value={[field.rules[key] ?? []].flat().join("\n")}
              error={errors[`rules.${key}`]}
              onChange={(text) => {
                const { [key]: _replaced, ...others } = field.rules;
                onChange({
                  rules: text === "" ? others : { ...others, [key]: kind === "lines" ? text.split("\n") : text },
                });
              }}
            />
          ))}
        </FormLayout.Group>
      )}
      <CellInput
        field={{ ...field, default: null, required: false }}
        label="Default"
        helpText="What shoppers get while the value is empty."
        value={field.default}
        error={errors.default}
        disabled={disabled}
        onChange={(value) => {
          onChange({ default: value });
        }}
      />
      <FlagCheckbox {...flags} flag="required" helpText="It can't be saved empty, unless it has a default." />
      {mayRepeat && (
        <FlagCheckbox
          {...flags}
          flag="repeatable"
          disabled={disabled || hasValues}
          helpText={hasValues ? LOCKED_HELP : "Holds a list of values."}
        />
      )}
      <FlagCheckbox {...flags} flag="private" helpText={PRIVATE_HELP} />
    </FormLayout>
  );
}
