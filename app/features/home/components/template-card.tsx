import { useNavigate } from "@remix-run/react";
import { BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { callAction } from "~/ui/actions/call-action";
import { useCommand } from "~/ui/actions/use-command";
import type { applyTemplate } from "../apply-template.server";
import type { TemplateSummary } from "../home-page.server";
import { BlockFrame } from "~/ui/display/block-frame";

export function TemplateCard({ name, title, description, html }: TemplateSummary): ReactElement {
  const navigate = useNavigate();
  const apply = useCommand(() => callAction<typeof applyTemplate>("apply-template", { name }), {
    message: `${title} added`,
    then: () => {
      navigate(`/app/globals/${name}`);
    },
  });
  return (
    <Card>
      <BlockStack gap="200">
        <div className="template-picture" {...{ inert: "" }}>
          <BlockFrame title={`${title}, as shoppers see it`} html={html} />
        </div>
        <Text as="h3" variant="headingSm">
          {title}
        </Text>
        <Text as="p" tone="subdued">
          {description}
        </Text>
        <InlineStack>
          <Button loading={apply.isRunning} accessibilityLabel={`Use template: ${title}`} onClick={apply.run}>
            Use template
          </Button>
        </InlineStack>
      </BlockStack>
    </Card>
  );
}
