import { Badge, BlockStack, Box, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ReferenceView } from "~/model/content/references/describe-reference";

const MAX_LINES = 6;

export function ReferencePreview({ label, preview, isDead, isPrivate, rule }: ReferenceView): ReactElement {
  const more = preview.length > MAX_LINES ? [`and ${preview.length - MAX_LINES} more`] : [];
  const whenBlank = isDead ? "This has been deleted, so shoppers see nothing for it." : "Empty";
  const lines = preview.length > 0 ? [...preview.slice(0, MAX_LINES), ...more] : [whenBlank];
  return (
    <Box paddingBlock="150">
      <BlockStack gap="050">
        <InlineStack gap="200" blockAlign="center">
          <Text as="span" fontWeight="semibold" breakWord>
            {label}
          </Text>
          {isDead && <Badge tone="critical">Broken</Badge>}
          {isPrivate && <Badge>Private: hidden from shoppers</Badge>}
        </InlineStack>
        {rule && (
          <Text
            as="p"
            tone="magic"
            breakWord
          >{`Given by the rule “${rule}”. Removing it here makes this product an exception.`}</Text>
        )}
        {lines.map((line, index) => (
          <Text key={index} as="p" tone="subdued" truncate>
            {line}
          </Text>
        ))}
      </BlockStack>
    </Box>
  );
}
