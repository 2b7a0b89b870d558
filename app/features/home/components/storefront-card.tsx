import { BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ThemeEditorLinks } from "~/features/theme-code/theme-code.server";

const OFFERS: { link: keyof ThemeEditorLinks; label: string }[] = [
  { link: "product", label: "Add to product pages" },
  { link: "collection", label: "Add to collection pages" },
  { link: "global", label: "Add to another page" },
  { link: "embed", label: "Add an announcement bar" },
];

export function StorefrontCard({ links }: { links: ThemeEditorLinks }): ReactElement {
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Show it in your store
        </Text>
        <Text as="p" tone="subdued">
          Each button opens the theme editor with a block ready to add.
        </Text>
        <InlineStack gap="200">
          {OFFERS.map(({ link, label }) => (
            <Button key={link} url={links[link]} target="_top">
              {label}
            </Button>
          ))}
        </InlineStack>
      </BlockStack>
    </Card>
  );
}
