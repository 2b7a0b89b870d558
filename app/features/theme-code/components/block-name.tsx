import { BlockStack, InlineStack, Text } from "@shopify/polaris";
import { useRef, type ReactElement } from "react";
import { CopyButton } from "~/ui/display/copy-button";

/** What goes in a block's first setting. */
export function BlockName({ name }: { name: string }): ReactElement {
  const shown = useRef<HTMLElement>(null);
  return (
    <BlockStack gap="100">
      <Text as="p" tone="subdued">
        For a block that shows only this, paste its block name into the block's first setting. The number keeps it
        working when the words change.
      </Text>
      <InlineStack gap="200" blockAlign="center">
        <code ref={shown} className="block-name">
          {name}
        </code>
        <CopyButton source={shown} size="slim">
          Copy block name
        </CopyButton>
      </InlineStack>
    </BlockStack>
  );
}
