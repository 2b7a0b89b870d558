import { BlockStack, Checkbox, InlineError, InlineGrid, InlineStack, Select, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import { TYPE_OPTIONS } from "~/features/content/components/field-form";
import type { Draft, DraftField } from "../draft";

interface Props {
  field: DraftField;
  sections: Draft["sections"];
  sample: string | undefined;
  error: string | undefined;
  onChange: (patch: Partial<DraftField>) => void;
}

export function FoundField({ field, sections, sample, error, onChange }: Props): ReactElement {
  const isColumn = sections.some(({ name, repeatable }) => repeatable && name === field.section);
  return (
    <li className="item">
      <div className="item-body" role="group" aria-label={field.name}>
        <BlockStack gap="200">
          <div>
            <Checkbox
              label={<code>{field.name}</code>}
              checked={field.isIncluded}
              onChange={(isIncluded) => {
                onChange({ isIncluded });
              }}
            />
            <div className="item-note one-line">{sample || "Nothing stored"}</div>
          </div>
          {field.isIncluded && (
            <>
              <InlineGrid gap="200" columns={{ xs: 1, sm: 3 }}>
                <TextField
                  label="Label"
                  autoComplete="off"
                  value={field.label}
                  onChange={(label) => {
                    onChange({ label });
                  }}
                />
                <Select
                  label="Type"
                  options={TYPE_OPTIONS}
                  value={field.type}
                  onChange={(type) => {
                    onChange({ type });
                  }}
                />
                <Select
                  label="Section"
                  options={[
                    { value: "", label: "None" },
                    ...sections.map(({ name, label }) => ({ value: name, label })),
                  ]}
                  value={field.section ?? ""}
                  onChange={(name) => {
                    onChange({ section: name || null });
                  }}
                />
              </InlineGrid>
              <InlineStack gap="400">
                <Checkbox
                  label="Public"
                  checked={field.isPublic}
                  onChange={(isPublic) => {
                    onChange({ isPublic });
                  }}
                />
                {!isColumn && (
                  <Checkbox
                    label="Repeatable"
                    checked={field.repeatable}
                    onChange={(repeatable) => {
                      onChange({ repeatable });
                    }}
                  />
                )}
              </InlineStack>
            </>
          )}
          {error && <InlineError fieldID={field.name} message={error} />}
        </BlockStack>
      </div>
    </li>
  );
}
