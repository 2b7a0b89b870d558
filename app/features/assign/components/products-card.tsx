import { BlockStack, Button, Card, ChoiceList, InlineError, InlineStack, Tag } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { ResourcePicker } from "~/features/pickers/components/resource-picker";
import { ConditionList } from "~/features/references/components/condition-list";
import type { ResourceSummary } from "~/model/base/resource";
import type { AppliesToCondition } from "~/model/content/definitions/schema";

export interface ProductChoice {
  way: string;
  chosen: ResourceSummary[];
  conditions: AppliesToCondition[];
}

interface Props {
  choice: ProductChoice;
  error: string | undefined;
  onChange: (choice: ProductChoice) => void;
}

const WAYS = [
  { value: "chosen", label: "Products that I select" },
  {
    value: "filter",
    label: "All products that match a filter",
    helpText:
      "It runs once, for the products that match now. For a rule that lasts, use Add to products. With no conditions, that is every product.",
  },
];

export function ProductsCard({ choice, error, onChange }: Props): ReactElement {
  const [isPicking, setPicking] = useState(false);
  const { way, chosen, conditions } = choice;
  return (
    <Card>
      <BlockStack gap="300">
        <ChoiceList
          title="Which products"
          choices={WAYS}
          selected={[way]}
          onChange={([next = way]) => {
            onChange({ ...choice, way: next });
          }}
        />
        {way === "filter" ? (
          <ConditionList
            conditions={conditions}
            disabled={false}
            onChange={(next) => {
              onChange({ ...choice, conditions: next });
            }}
          />
        ) : (
          <InlineStack gap="200" blockAlign="center">
            <Button
              onClick={() => {
                setPicking(true);
              }}
            >
              Select products
            </Button>
            {chosen.map((product) => (
              <Tag
                key={product.id}
                onRemove={() => {
                  onChange({ ...choice, chosen: chosen.filter((other) => other !== product) });
                }}
              >
                {product.title}
              </Tag>
            ))}
          </InlineStack>
        )}
        {error && <InlineError fieldID="products" message={error} />}
      </BlockStack>
      {isPicking && (
        <ResourcePicker
          request={{ kind: "product", title: "Select products", multiple: true, chosen: chosen.map(({ id }) => id) }}
          onClose={(picked) => {
            onChange({ ...choice, chosen: [...chosen, ...picked] });
            setPicking(false);
          }}
        />
      )}
    </Card>
  );
}
