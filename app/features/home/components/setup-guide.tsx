import { useRevalidator } from "@remix-run/react";
import { Badge, Banner, BlockStack, Box, Button, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import { CardHeader } from "~/ui/lists/list-card";
import { NextStep } from "../../where-used/components/next-step";
import { useShowing } from "../../where-used/components/use-showing";
import type { finishGuide } from "../../where-used/showing.server";

interface Props {
  /** The name of the content to go on with, once there is some. */
  first: string | undefined;
  isAllPrivate: boolean;
}

export function SetupGuide({ first, isAllPrivate }: Props): ReactElement {
  const { revalidate } = useRevalidator();
  const showing = useShowing();
  const onward = showing && <NextStep showing={showing} isPrimary onViewed={revalidate} />;
  const steps = [
    {
      title: "Write it",
      text: "Start from a template below, or make your own.",
      action: <Button url="/app/new-section">Make your own</Button>,
      isDone: first !== undefined,
    },
    {
      title: "Add it to products",
      text: "From then on, one edit updates all of them.",
      action: showing && (
        <Button variant="primary" url={`/app/globals/${first ?? ""}`}>
          Open your content
        </Button>
      ),
      isDone: showing?.isOnProducts,
    },
    {
      title: "Add the block to your theme",
      text: "The block is the place on the product page where the content shows.",
      action: onward,
      isDone: showing?.has("references"),
    },
    {
      title: "See it on your store",
      text:
        showing?.isOnProducts && !showing.storeUrl
          ? "First publish a product that has it."
          : "Look at a product as shoppers do.",
      action: onward,
    },
  ];
  const next = steps.find(({ isDone }) => !isDone);
  const dismiss = (
    <CommandButton
      variant="plain"
      call={() => callAction<typeof finishGuide>("finish-guide", {})}
      message="Guide dismissed"
      onDone={revalidate}
    >
      Dismiss
    </CommandButton>
  );

  return (
    <Card padding="0">
      <CardHeader title="Set-up guide" action={first !== undefined && dismiss} />
      {isAllPrivate && (
        <Box padding="400">
          <Banner tone="warning" action={{ content: "Edit settings", url: `/app/globals/${first ?? ""}/definition` }}>
            All your content is private, so the app's blocks show none of it. Make what they should show public in its
            settings.
          </Banner>
        </Box>
      )}
      <ol className="item-list">
        {steps.map((step, index) => (
          <li key={step.title} className="item">
            <div className="item-body guide-step">
              <InlineStack align="space-between" blockAlign="center" gap="200" wrap={!step.isDone}>
                <BlockStack>
                  <Text as="h3" fontWeight="semibold">
                    {index + 1}. {step.title}
                  </Text>
                  <Text as="p" tone="subdued">
                    {step.text}
                  </Text>
                </BlockStack>
                {step.isDone && <Badge tone="success">Done</Badge>}
                {step === next && step.action}
              </InlineStack>
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}
