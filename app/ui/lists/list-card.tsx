import { BlockStack, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";

interface Props {
  title: string;
  note?: ReactNode;
  action?: ReactNode;
  /** `li` elements. */
  children?: ReactNode;
}

export function ListCard({ children, ...header }: Props): ReactElement {
  return (
    <Card padding="0">
      <CardHeader {...header} />
      <ul className="item-list" aria-label={header.title}>
        {children}
      </ul>
    </Card>
  );
}

export function ActionRow({ children, action }: { children: ReactNode; action: ReactNode }): ReactElement {
  return (
    <li className="item action-row">
      <div className="item-body">{children}</div>
      {action}
    </li>
  );
}

export function CardHeader({ title, note, action }: Omit<Props, "children">): ReactElement {
  return (
    <div className="card-header">
      <BlockStack gap="100">
        <InlineStack align="space-between" blockAlign="center" gap="200">
          <Text as="h2" variant="headingSm">
            {title}
          </Text>
          {action}
        </InlineStack>
        {note && (
          <Text as="p" tone="subdued">
            {note}
          </Text>
        )}
      </BlockStack>
    </div>
  );
}
