import { BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { callAction } from "~/ui/actions/call-action";
import { CodeSample } from "~/ui/display/code-sample";
import { CommandButton } from "~/ui/buttons/command-button";
import type { makePreviewLink, revokePreviewLinks } from "../preview.server";

export function PreviewLinkCard({ name, hasLinks }: { name: string; hasLinks: boolean }): ReactElement {
  const [link, setLink] = useState<{ url: string; days: number }>();
  const [mayRevoke, setMayRevoke] = useState(hasLinks);
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          See it on your store
        </Text>
        <Text as="p" tone="subdued">
          A preview link shows these changes in this app&apos;s blocks, only to people who have it. It leaves out what a
          rule will add, and content that a developer has coded into your theme.
        </Text>
        {link && <CodeSample language="link" code={link.url} />}
        {link && (
          <Text
            as="p"
            tone="subdued"
          >{`If the page that it opens doesn't have this content, follow your store's links to one that does. It works for ${link.days} days.`}</Text>
        )}
        <InlineStack gap="200">
          {link ? (
            <Button variant="primary" url={link.url} target="_blank">
              Open preview
            </Button>
          ) : (
            <CommandButton
              call={() => callAction<typeof makePreviewLink>("make-preview-link", { name })}
              message="Preview link made"
              onDone={(made) => {
                setLink(made);
                setMayRevoke(true);
              }}
            >
              Make a preview link
            </CommandButton>
          )}
          {mayRevoke && (
            <CommandButton
              tone="critical"
              call={() => callAction<typeof revokePreviewLinks>("revoke-preview-links", { name })}
              message="Its links no longer work"
              onDone={() => {
                setLink(undefined);
                setMayRevoke(false);
              }}
            >
              Switch off its links
            </CommandButton>
          )}
        </InlineStack>
      </BlockStack>
    </Card>
  );
}
