import { Banner, Card, SkeletonBodyText } from "@shopify/polaris";
import { useEffect, useState, type ComponentType, type ReactElement } from "react";
import { AdminPage } from "~/ui/page/admin-page";
import { DownloadButton } from "~/ui/buttons/download-button";
import type { ExplorerPage } from "../explorer-page.server";

type Editor = ComponentType<{ example: string }>;

export function Explorer({ example, endpoint }: ExplorerPage): ReactElement {
  const [{ Loaded, hasFailed }, setState] = useState<{ Loaded?: Editor; hasFailed?: boolean }>({});
  useEffect(() => {
    import("./graphiql.client").then(
      (module) => {
        setState({ Loaded: module.default });
      },
      () => {
        setState({ hasFailed: true });
      },
    );
  }, []);
  return (
    <AdminPage
      fullWidth
      title="GraphQL explorer"
      subtitle={`For developers: this store's metafields, metaobjects and global content, typed and read-only, at ${endpoint}`}
      primaryAction={<DownloadButton path="schema.graphql">Download schema</DownloadButton>}
      readOnly={null}
    >
      {hasFailed && (
        <Banner tone="critical">The explorer couldn't be loaded. Check your connection, and reload the page.</Banner>
      )}
      {!hasFailed && (
        <Card padding="0">
          <div className="explorer">
            {Loaded ? (
              <Loaded example={example} />
            ) : (
              <div className="card-footer">
                <SkeletonBodyText lines={8} />
              </div>
            )}
          </div>
        </Card>
      )}
    </AdminPage>
  );
}
