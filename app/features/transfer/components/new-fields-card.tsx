import { useNavigate } from "@remix-run/react";
import { useState, type ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import type { ImportSummary } from "~/model/base/transfer";
import { FIELD_TYPES } from "~/model/field-types";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import type { previewWithFields } from "../preview-again.server";
import { BlockStack, Card, Checkbox, InlineGrid, InlineStack, Select, Text } from "@shopify/polaris";

type Offers = NonNullable<ImportSummary["offeredFields"]>;

/** Those that need no settings beyond a label, and no section. */
const TYPES = Object.entries(FIELD_TYPES)
  .filter(([name]) => !["selection", "multi_selection", "metaobject", "countries"].includes(name))
  .map(([value, { label }]) => ({ value, label }));

/** Offers to make a field of each column that matches none. */
export function NewFieldsCard({ id, offers }: { id: string; offers: Offers }): ReactElement {
  const navigate = useNavigate();
  const [fields, setFields] = useState(offers.map((offer) => ({ ...offer, isWanted: offer.example !== "" })));
  const [isPublic, setPublic] = useState(false);
  const wanted = fields.filter(({ isWanted }) => isWanted);
  const change = (key: string, patch: Partial<(typeof fields)[number]>): void => {
    setFields(fields.map((field) => (field.key === key ? { ...field, ...patch } : field)));
  };
  return (
    <Card>
      <BlockStack gap="300">
        <BlockStack gap="100">
          <Text as="h2" variant="headingSm">
            {offers.length === 1 ? "One column is not a field yet" : `${offers.length} columns are not fields yet`}
          </Text>
          <Text as="p" tone="subdued">
            The import can make the fields and fill them in. Each type is a guess from the column's cells.
          </Text>
        </BlockStack>
        {fields.map(({ key, label, type, example, isWanted }) => (
          <InlineGrid key={key} gap="300" columns={{ xs: 1, sm: 2 }} alignItems="start">
            <Checkbox
              label={label}
              helpText={example ? `Such as “${example}”` : "All its cells are blank"}
              checked={isWanted}
              onChange={(checked) => {
                change(key, { isWanted: checked });
              }}
            />
            <Select
              label={`Type of ${label}`}
              labelHidden
              options={TYPES}
              value={type}
              disabled={!isWanted}
              onChange={(next) => {
                change(key, { type: next });
              }}
            />
          </InlineGrid>
        ))}
        <Checkbox
          label="Let shoppers see the new fields"
          helpText="Otherwise they start private."
          checked={isPublic}
          onChange={setPublic}
        />
        <InlineStack>
          <CommandButton
            variant="primary"
            disabled={wanted.length === 0}
            call={() =>
              callAction<typeof previewWithFields>("preview-with-fields", {
                id,
                fields: wanted.map((field) => ({ ...field, isPublic })),
              })
            }
            message="Nothing has been changed yet"
            onDone={(job) => {
              navigate(`/app/imports/${job.id}`);
            }}
          >
            {`Preview with ${countOf(wanted.length, "new field")}`}
          </CommandButton>
        </InlineStack>
      </BlockStack>
    </Card>
  );
}
