import { BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import { memo, useContext, type ReactElement } from "react";
import { NextStep } from "../../where-used/components/next-step";
import { useShowing } from "../../where-used/components/use-showing";
import { UsedBy } from "../../where-used/components/used-by";
import { AddToProductsContext } from "./add-to-products-context";

export const ShowingCard = memo(function ShowingCard({
  name,
  version,
  isDirty,
}: {
  name: string;
  version: number;
  isDirty: boolean;
}): ReactElement {
  const addToProducts = useContext(AddToProductsContext);
  const showing = useShowing(name, version);
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Where it shows
        </Text>
        <UsedBy name={name} />
        <Text as="p" tone="subdued">
          Your theme's own code may also show it.
        </Text>
        <InlineStack gap="200">
          {addToProducts && (
            <Button
              variant="primary"
              onClick={() => {
                addToProducts();
              }}
            >
              {isDirty ? "Save and add to products" : "Add to products"}
            </Button>
          )}
          {showing?.isOnProducts && <NextStep showing={showing} />}
        </InlineStack>
      </BlockStack>
    </Card>
  );
});
