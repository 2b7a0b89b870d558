import { TitleBar } from "@shopify/app-bridge-react";
import { Banner, BlockStack, Box, Page, type PageProps } from "@shopify/polaris";
import type { ReactElement } from "react";
import { READ_ONLY_MESSAGES, type ReadOnlyReason } from "~/model/shop-state";

export interface AdminPageProps extends PageProps {
  title: string;
  readOnly: ReadOnlyReason | null;
}

export function AdminPage({ readOnly, children, ...page }: AdminPageProps): ReactElement {
  return (
    <Page {...page}>
      <TitleBar title={page.title} />
      <Box paddingBlockEnd="800">
        <BlockStack gap="400">
          {readOnly && (
            <Banner tone="warning" title="This store is read-only">
              {READ_ONLY_MESSAGES[readOnly]}
            </Banner>
          )}
          {children}
        </BlockStack>
      </Box>
    </Page>
  );
}
