import { BlockStack, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { fullKey } from "~/model/base/metafield";
import { numericId } from "~/model/base/resource";
import { AdminPage } from "~/ui/page/admin-page";
import { EmptyCard } from "~/ui/page/empty-card";
import type { MetafieldsPage } from "../owner-pages.server";

export function RawMetafields({ scope, owner, metafields }: MetafieldsPage): ReactElement {
  return (
    <AdminPage
      title={`${owner.title}: metafields`}
      subtitle="As Shopify stores them. Nothing can be changed here."
      backAction={{ content: owner.title, url: `/app/owners/${scope.name}/${numericId(owner.id)}` }}
      readOnly={null}
    >
      {metafields.length === 0 && (
        <EmptyCard heading="No metafields">They appear here once this or another app saves some.</EmptyCard>
      )}
      {metafields.map((metafield) => (
        <Card key={fullKey(metafield)}>
          <BlockStack gap="200">
            <InlineStack align="space-between" gap="200">
              <Text as="h2" variant="headingSm" breakWord>
                {fullKey(metafield)}
              </Text>
              <Text as="span" tone="subdued">
                {metafield.type}
              </Text>
            </InlineStack>
            <pre
              className="stored-text raw-value"
              role="group"
              aria-label={`Value of ${fullKey(metafield)}`}
              tabIndex={0}
            >
              {metafield.value}
            </pre>
          </BlockStack>
        </Card>
      ))}
    </AdminPage>
  );
}
