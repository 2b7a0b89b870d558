import { BlockStack, Card, SkeletonBodyText, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { PlacementNote } from "~/features/where-used/components/placement-note";
import type { Json } from "~/model/base/json";
import { useAnswer } from "~/ui/actions/use-answer";
import { BlockFrame } from "~/ui/display/block-frame";
import type { OwnerEditorPage, previewReferences } from "../owner-details.server";

interface Props extends Pick<OwnerEditorPage, "scope" | "storeUrl"> {
  references: Json[];
}

export function OwnerPreview({ references, scope, storeUrl }: Props): ReactElement {
  const html = useAnswer<typeof previewReferences>("preview-references", { references });
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Preview
        </Text>
        <Text as="p" tone="subdued">
          {html === ""
            ? "Nothing that shoppers can see is added here."
            : "What is added here. Your store uses its own fonts and colors."}
        </Text>
        <PlacementNote scope={scope} />
        {html === undefined && <SkeletonBodyText />}
        {html && <BlockFrame title="What shoppers will see" html={html} storeUrl={storeUrl} fitsContent />}
      </BlockStack>
    </Card>
  );
}
