import { Button, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";

interface Props {
  title: string;
  link: { label: string; url: string };
  children: ReactNode;
}

export function OverviewCard({ title, link, children }: Props): ReactElement {
  return (
    <Card padding="0">
      <div className="card-header">
        <InlineStack align="space-between" blockAlign="center">
          <Text as="h2" variant="headingSm">
            {title}
          </Text>
          <Button variant="plain" url={link.url}>
            {link.label}
          </Button>
        </InlineStack>
      </div>
      {children}
    </Card>
  );
}
