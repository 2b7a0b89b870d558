import { BlockStack, Card, InlineError, Text } from "@shopify/polaris";
import type { ComponentProps, ReactElement } from "react";
import { ConditionList } from "./condition-list";

export function AppliesToCard({
  error,
  ...list
}: ComponentProps<typeof ConditionList> & { error: string | undefined }): ReactElement {
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Applies to
        </Text>
        <Text as="p" tone="subdued">
          {list.conditions.length === 0
            ? "Every product. Add a rule to offer this field only on some."
            : "Products that match any one of these rules."}
        </Text>
        <ConditionList {...list} />
        {error && <InlineError fieldID="appliesTo" message={error} />}
      </BlockStack>
    </Card>
  );
}
