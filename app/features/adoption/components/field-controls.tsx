import { BlockStack, Checkbox, InlineGrid, Select, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import { TYPE_OPTIONS } from "~/features/content/components/type-options";
import { DATE_FORMATS, describeFormat, ISO_FORMAT } from "~/model/field-types/date/formats";
import { SearchableSelect } from "~/ui/lists/searchable-select";
import { isInRows, type DraftField, type DraftSection } from "../draft";

const FORMAT_OPTIONS = DATE_FORMATS.map((value) => ({ value, label: describeFormat(value) }));

interface Props {
  field: DraftField;
  sections: DraftSection[];
  onChange: (patch: Partial<DraftField>) => void;
}

/** Corrects what the app has understood of a field. */
export function FieldControls({ field, sections, onChange }: Props): ReactElement {
  const isColumn = isInRows(field, sections);
  const sectionOptions = [
    { value: "", label: "None" },
    ...sections.map(({ name, label }) => ({ value: name, label })),
    // A new section takes the name of its first field.
    ...(sections.some(({ name }) => name === field.name) ? [] : [{ value: field.name, label: "A new section" }]),
  ];
  return (
    <BlockStack gap="200">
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
          options={sectionOptions}
          value={field.section ?? ""}
          onChange={(name) => {
            onChange({ section: name || null });
          }}
        />
        {field.type === "date" && (
          <Select
            label="Date format"
            options={FORMAT_OPTIONS}
            value={field.format ?? ISO_FORMAT}
            onChange={(format) => {
              onChange({ format });
            }}
          />
        )}
      </InlineGrid>
      {!isColumn && (
        <Checkbox
          label="Repeatable"
          helpText="It holds a list of values."
          checked={field.repeatable}
          onChange={(repeatable) => {
            onChange({ repeatable });
          }}
        />
      )}
    </BlockStack>
  );
}
