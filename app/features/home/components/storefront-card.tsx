import { BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ThemeEditorLinks } from "~/features/theme-code/theme-code.server";

const OFFERS: { link: keyof ThemeEditorLinks; label: string }[] = [
  { link: "product", label: "Add to product pages" },
  { link: "collection", label: "Add to collection pages" },
  { link: "global", label: "Add a field or section" },
  { link: "embed", label: "Switch on the app embed" },
];

export function StorefrontCard({ links }: { links: ThemeEditorLinks }): ReactElement {
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Show it in your store
        </Text>
        <Text as="p" tone="subdued">
          Each button opens the theme editor. Blocks show content as badges, cards, an accordion or a table. The app
          embed adds an announcement bar.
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
