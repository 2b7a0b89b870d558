import { BlockStack, Button, Card, Divider, InlineStack, Text } from "@shopify/polaris";
import { memo, useContext, type ReactElement } from "react";
import { BlockName } from "~/features/theme-code/components/block-name";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { settingFor } from "~/model/content/public/find-named";
import { NextStep } from "../../where-used/components/next-step";
import { useShowing } from "../../where-used/components/use-showing";
import { UsedBy, useThemeBlocks } from "../../where-used/components/used-by";
import { AddToProductsContext } from "./add-to-products-context";
import { Places } from "./places";

interface Props {
  global: GlobalDefinition;
  version: number;
  isDirty: boolean;
  onChanged: () => void;
}

export const ShowingCard = memo(function ShowingCard({ global, version, isDirty, onChanged }: Props): ReactElement {
  const addToProducts = useContext(AddToProductsContext);
  const showing = useShowing(global.name, version);
  const { isLeftOut = false } = useThemeBlocks(global.name) ?? {};
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Where it shows
        </Text>
        <UsedBy name={global.name} mayAsk={showing?.has("references")} />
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
        {showing?.isOnProducts && isLeftOut && !showing.shownOn.includes("product") && (
          <Text as="p" tone="caution">
            Product pages don't show it, since each of their blocks names something else.{" "}
            <Button variant="plain" url={showing.addBlockUrl} target="_top">
              Add a block
            </Button>{" "}
            and paste the block name below.
          </Text>
        )}
        {!global.private && showing && (
          <>
            <Divider />
            <Places {...{ global, showing, onChanged }} disabled={!addToProducts} />
            <Divider />
            <BlockName name={settingFor(global)} />
          </>
        )}
        <Text as="p" tone="subdued">
          Your theme's own code may also show it.
        </Text>
      </BlockStack>
    </Card>
  );
});
