import { FormLayout } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import type { FieldErrors } from "~/model/base/errors";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { findFieldType } from "~/model/field-types";
import { NameInputs } from "~/ui/editor/name-inputs";
import { SearchableSelect } from "~/ui/lists/searchable-select";
import { CellInput } from "./cell-input";
import { CONVERSION_HELP, FlagCheckbox, PrivateCheckbox } from "./flag-checkbox";
import { TYPE_OPTIONS } from "./type-options";
import { ValidationControl } from "./validation-control";

/** What a resource field's form has that a global's hasn't. */
export interface OfOwner {
  /** Why it can't be public. */
  privacy: string | undefined;
  advanced?: ReactNode;
}

interface Props {
  field: FieldDefinition;
  errors: FieldErrors;
  isNew: boolean;
  hasValues: boolean;
  mayRepeat: boolean;
  disabled: boolean;
  /** Only what the app adds to Shopify's definition can be changed. */
  isFixed?: boolean;
  ofOwner?: OfOwner;
  suggest: (label: string) => string;
  onChange: (patch: Partial<FieldDefinition>) => void;
}

export function FieldForm({
  field,
  errors,
  isNew,
  hasValues,
  mayRepeat,
  disabled,
  isFixed = false,
  ofOwner,
  suggest,
  onChange,
}: Props): ReactElement {
  const type = findFieldType(field.type);
  const validationInputs = (type?.validations?.inputs ?? []).filter(
    ({ key, isAdopted }) => !isAdopted || field.rules[key],
  );
  const flags = { of: field, errors, disabled, onChange };
  return (
    <FormLayout>
      <NameInputs
        value={field}
        {...{ errors, isNew, suggest, onChange }}
        disabled={disabled || isFixed}
        advanced={ofOwner?.advanced}
      />
      <SearchableSelect
        label="Type"
        options={TYPE_OPTIONS}
        value={field.type}
        error={errors.type}
        disabled={disabled || isFixed}
        helpText={[type?.helpText, hasValues && !isFixed && CONVERSION_HELP].filter(Boolean).join(" ")}
        onChange={(name) => {
          onChange({ type: name, default: null, rules: {} });
        }}
      />
      {validationInputs.length > 0 && (
        <FormLayout.Group>
          {validationInputs.map((input) => (
            <ValidationControl
              key={input.key}
              input={input}
              validations={field.rules}
              error={errors[`rules.${input.key}`]}
              disabled={disabled || isFixed}
              onChange={(validations) => {
                onChange({ rules: validations });
              }}
            />
          ))}
        </FormLayout.Group>
      )}
      {type?.takesDefault !== false && (
        <CellInput
          field={{ ...field, default: null, required: false }}
          label="Default"
          helpText={
            field.customerAccount
              ? "It doesn't show in the customer's account."
              : "What shoppers get while the value is empty."
          }
          value={field.default}
          error={errors.default}
          disabled={disabled}
          onChange={(value) => {
            onChange({ default: value });
          }}
        />
      )}
      <FlagCheckbox {...flags} flag="required" helpText="It can't be saved empty, unless it has a default." />
      {mayRepeat && (
        <FlagCheckbox {...flags} flag="repeatable" disabled={disabled || isFixed} helpText="Holds a list of values." />
      )}
      <PrivateCheckbox {...flags} reason={ofOwner?.privacy} />
    </FormLayout>
  );
}
