import { Button, Card } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import { CardHeader } from "~/ui/lists/list-card";

interface Props {
  title: string;
  link: { label: string; url: string };
  children?: ReactNode;
}

export function OverviewCard({ title, link, children }: Props): ReactElement {
  return (
    <Card padding="0">
      <CardHeader
        title={title}
        action={
          <Button variant="plain" url={link.url}>
            {link.label}
          </Button>
        }
      />
      {children}
    </Card>
  );
}
