import { Badge, BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";

interface Props {
  hasContent: boolean;
  hasReferenceField: boolean;
}

export function SetupGuide({ hasContent, hasReferenceField }: Props): ReactElement {
  const steps = [
    {
      title: "Write shared content",
      text: "Start from a template below, or define your own section and fill in its rows.",
      action: { label: "Add section", url: "/app/new-section" },
      isDone: hasContent,
    },
    {
      title: "Add a reference field",
      text: "It gives every product a place to pick that content.",
      action: { label: "Add reference field", url: "/app/reference-fields/product" },
      isDone: hasReferenceField,
    },
    {
      title: "Point products at it",
      text: "From then on, one edit updates every product that points at it.",
      action: { label: "View products", url: "/app/owners/product" },
      isDone: false,
    },
  ];
  const next = steps.find(({ isDone }) => !isDone);
  return (
    <Card padding="0">
      <div className="card-header">
        <Text as="h2" variant="headingSm">
          Set-up guide
        </Text>
      </div>
      <ol className="item-list">
        {steps.map((step, index) => (
          <li key={step.title} className="item">
            <div className="item-body item-details">
              <InlineStack align="space-between" blockAlign="center" gap="200">
                <BlockStack>
                  <Text as="h3" fontWeight="semibold">
                    {index + 1}. {step.title}
                  </Text>
                  <Text as="p" tone="subdued">
                    {step.text}
                  </Text>
                </BlockStack>
                {step.isDone && <Badge tone="success">Done</Badge>}
                {step === next && (
                  <Button variant="primary" url={step.action.url}>
                    {step.action.label}
                  </Button>
                )}
              </InlineStack>
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}
