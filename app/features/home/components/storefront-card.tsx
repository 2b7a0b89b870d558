import { BlockStack, Button, Card, InlineStack, List, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { ThemeEditorLinks } from "~/features/theme-code/theme-editor-links.server";
import type { OwnerPage } from "~/model/content/definitions/layout";
import { Disclosure } from "~/ui/page/disclosure";

const OFFERS: Record<OwnerPage, string> = {
  product: "Add to product pages",
  collection: "Add to collection pages",
  page: "Add to pages",
  blog: "Add to blogs",
  article: "Add to articles",
};

function CardSteps({ url }: { url: string }): ReactElement {
  return (
    <>
      <List type="number">
        <List.Item>
          <Button variant="plain" url={url} target="_top">
            Open a collection in the theme editor
          </Button>
          .
        </List.Item>
        <List.Item>Under Product card, choose Add block, and then this app's Card badges.</List.Item>
        <List.Item>Save. Do the same for search results and for recommended products.</List.Item>
      </List>
      <Text as="p" tone="subdued">
        In some themes, such as Dawn, cards take no blocks. Then open your badges in Content, and copy the code under
        For developers, Product cards.
      </Text>
    </>
  );
}

export function StorefrontCard({ links }: { links: ThemeEditorLinks }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Show it in your store
        </Text>
        <Text as="p" tone="subdued">
          Each button opens the theme editor with a block that shows what you have added to that product or page.
        </Text>
        <InlineStack gap="200">
          {Object.entries(OFFERS).map(([template, label]) => (
            <Button key={template} url={links.owner[template as OwnerPage]} target="_top">
              {label}
            </Button>
          ))}
        </InlineStack>
        <Text as="p" tone="subdued">
          These show the content that you have put there, under Where it shows on its own page.
        </Text>
        <InlineStack gap="200">
          <Button url={links.placed.index} target="_top">
            Add to the home page
          </Button>
          <Button url={links.placed.bar} target="_top">
            Add an announcement bar
          </Button>
        </InlineStack>
        <Disclosure
          label="Badges on product cards"
          isOpen={isOpen}
          onToggle={() => {
            setOpen(!isOpen);
          }}
        />
        {isOpen && <CardSteps url={links.cards} />}
      </BlockStack>
    </Card>
  );
}
