import { TitleBar } from "@shopify/app-bridge-react";
import { Banner, BlockStack, Box, Page, type PageProps } from "@shopify/polaris";
import { createContext, memo, useContext, type ReactElement, type ReactNode } from "react";
import { READ_ONLY_MESSAGES, type ReadOnlyReason } from "~/model/content/shop/shop-state";

export interface AdminPageProps extends PageProps {
  title: string;
  readOnly: ReadOnlyReason | null;
}

const Body = createContext<ReactNode>(null);

function BodySlot(): ReactNode {
  return useContext(Body);
}

// Polaris measures the header's actions whenever it renders, so the body reaches its place without rendering it.
const Frame = memo(function Frame(page: PageProps): ReactElement {
  return (
    <Page {...page}>
      <TitleBar title={page.title} />
      <Box paddingBlockEnd="800">
        <BlockStack gap="400">
          <BodySlot />
        </BlockStack>
      </Box>
    </Page>
  );
});

export function AdminPage({ readOnly, children, ...page }: AdminPageProps): ReactElement {
  const body = (
    <>
      {readOnly && (
        <Banner
          tone="warning"
          title="This store is read-only"
          action={
            ["unadopted", "schemaless"].includes(readOnly)
              ? { content: "Review what was found", url: "/app/adopt" }
              : undefined
          }
        >
          {READ_ONLY_MESSAGES[readOnly]}
        </Banner>
      )}
      {children}
    </>
  );
  return (
    <Body.Provider value={body}>
      <Frame {...page} />
    </Body.Provider>
  );
}
