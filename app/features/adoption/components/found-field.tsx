import { BlockStack, Checkbox, InlineError, InlineGrid, InlineStack, Select, Text, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import { TYPE_OPTIONS } from "~/features/content/components/type-options";
import { SearchableSelect } from "~/ui/lists/searchable-select";
import type { Sample } from "../adoption-page.server";
import type { Draft, DraftField } from "../draft";
import { SampleValues } from "./sample-values";

interface Props {
  field: DraftField;
  sections: Draft["sections"];
  sample: Sample | undefined;
  /** Why it wasn't proposed, if it wasn't. */
  reason: string | undefined;
  /** What its section's other fields are, where it has any that are adopted. */
  siblings: "public" | "private" | undefined;
  error: string | undefined;
  onChange: (patch: Partial<DraftField>) => void;
}

export function FoundField({ field, sections, sample, reason, siblings, error, onChange }: Props): ReactElement {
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
            {(field.isIncluded || !reason) && (
              <SampleValues sample={sample} type={field.type} repeatable={isColumn || field.repeatable} />
            )}
          </div>
          {!field.isIncluded && (
            <Text as="p" tone="caution">
              Left out. {reason}{" "}
              {isColumn &&
                siblings &&
                "If you move or delete this section's rows here, its values stay behind, beside the wrong rows."}
            </Text>
          )}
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
                <SearchableSelect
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
                {field.section === null && (
                  <Checkbox
                    label="Public"
                    checked={field.isPublic}
                    onChange={(isPublic) => {
                      onChange({ isPublic });
                    }}
                  />
                )}
                {siblings === "public" && (
                  <Checkbox
                    label="Keep this field private"
                    checked={!field.isPublic}
                    onChange={(isPrivate) => {
                      onChange({ isPublic: !isPrivate });
                    }}
                  />
                )}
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
