import { BlockStack, Checkbox, InlineStack, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { FieldErrors } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { ListCard } from "~/ui/lists/list-card";
import type { Draft } from "../draft";

type Fields = Draft["referenceFields"];

interface Props {
  fields: Fields;
  /** For each, who has a value in it. */
  users: string[];
  errors: FieldErrors;
  onChange: (fields: Fields) => void;
}

export function FoundReferences({ fields, users, errors, onChange }: Props): ReactElement {
  return (
    <ListCard
      title="Reference fields"
      note="These record which shared content each product or page shows. They are found by their values, so add any that has none afterwards, under the same name."
    >
      {fields.map((field, index) => {
        const { scope, namespace, name } = field;
        const patch = (change: Partial<Fields[number]>): void => {
          onChange(fields.with(index, { ...field, ...change }));
        };
        return (
          <li key={`${scope}/${namespace}.${name}`} className="item">
            <div className="item-body">
              <BlockStack gap="200">
                <TextField
                  label={`Label of ${namespace}.${name}`}
                  autoComplete="off"
                  helpText={`Filled in on ${users[index] ?? ""}`}
                  value={field.label}
                  error={own(errors, `${scope}/${namespace}.${name}`)}
                  onChange={(label) => {
                    patch({ label });
                  }}
                />
                <InlineStack gap="400">
                  <Checkbox
                    label="Adopt it"
                    checked={field.isIncluded}
                    onChange={(isIncluded) => {
                      patch({ isIncluded });
                    }}
                  />
                  <Checkbox
                    label="Several references"
                    checked={field.multiple}
                    onChange={(multiple) => {
                      patch({ multiple });
                    }}
                  />
                </InlineStack>
              </BlockStack>
            </div>
          </li>
        );
      })}
    </ListCard>
  );
}
