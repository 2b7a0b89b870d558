import { Card, EmptyState, type EmptyStateProps } from "@shopify/polaris";
import type { ReactElement } from "react";

export function EmptyCard(props: Omit<EmptyStateProps, "image">): ReactElement {
  return (
    <Card>
      <EmptyState image="/shared-content.svg" {...props} />
    </Card>
  );
}
