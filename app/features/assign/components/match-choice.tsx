import { BlockStack, InlineGrid, Select } from "@shopify/polaris";
import type { ReactElement } from "react";
import { CONDITION_LABELS, MATCH_BY, type RowMatch } from "~/model/content/definitions/schema";
import type { Offer } from "~/model/content/references/product-offer";

const OPTIONS = [
  { value: "", label: "The rows that I choose" },
  ...MATCH_BY.map((value) => ({ value, label: `The row for its ${CONDITION_LABELS[value].toLowerCase()}` })),
];

interface Props {
  columns: Offer["columns"];
  match: RowMatch | undefined;
  onChange: (match: RowMatch | undefined) => void;
}

/** Whether a rule gives every product the same rows, or each the row for its vendor. */
export function MatchChoice({ columns, match, onChange }: Props): ReactElement {
  return (
    <BlockStack gap="200">
      <InlineGrid gap="200" columns={{ xs: 1, sm: 2 }}>
        <Select
          label="Each product gets"
          options={OPTIONS}
          value={match?.by ?? ""}
          onChange={(by: RowMatch["by"] | "") => {
            onChange(by ? { by, field: match?.field ?? columns[0]?.name ?? "" } : undefined);
          }}
        />
        {match && (
          <Select
            label={`The field that holds each row's ${CONDITION_LABELS[match.by].toLowerCase()}`}
            options={columns.map(({ name, label }) => ({ value: name, label }))}
            value={match.field}
            onChange={(field) => {
              onChange({ ...match, field });
            }}
          />
        )}
      </InlineGrid>
    </BlockStack>
  );
}
