import { BlockStack, Button, Card, SkeletonBodyText, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { isOnProductPage, PlacementNote } from "~/features/where-used/components/placement-note";
import { useActiveBlocks } from "~/features/where-used/components/use-active-blocks";
import type { Json } from "~/model/base/json";
import { numericId } from "~/model/base/resource";
import { tablesOf, type Content } from "~/model/content/values/tables";
import { useInputServices } from "~/model/field-types/contracts/input-services";
import { useAnswer } from "~/ui/actions/use-answer";
import { BlockFrame } from "~/ui/display/block-frame";
import type { OwnerEditorPage } from "../owner-details.server";
import type { previewReferences } from "../preview-owner.server";

interface Props extends Pick<OwnerEditorPage, "scope" | "storeUrl" | "owner" | "own" | "addBlockUrl"> {
  draft: Content;
  references: Json[];
}

export function OwnerPreview({ references, draft, scope, storeUrl, owner, own, addBlockUrl }: Props): ReactElement {
  const { targets, focalPoints } = useInputServices();
  const shown = new Set(own.fields.flatMap((field) => (field.private ? [] : tablesOf(field))).map(({ name }) => name));
  const values = Object.fromEntries(Object.entries(draft).filter(([name]) => shown.has(name)));
  const html = useAnswer<typeof previewReferences>("preview-references", {
    references,
    // It asks again when the point of one of this page's images has been saved.
    focalPoints: Object.keys(targets).flatMap((id) => focalPoints?.[numericId(id)] ?? []),
    ...(shown.size > 0 && {
      own: { scope: scope.name, draft: values, targets, excluded: own.ruledOut, product: owner.product?.handle },
    }),
  });
  const lacksBlock = useActiveBlocks()?.every(({ handle }) => handle !== "references");
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Preview
        </Text>
        <Text as="p" tone="subdued">
          {scope.name === "customer"
            ? "In their account, the customer sees only the fields that say so."
            : html === ""
              ? "Shoppers see nothing from this app here yet."
              : "What shoppers see. Your store uses its own fonts and colors."}
        </Text>
        <PlacementNote scope={scope} />
        {html === undefined && <SkeletonBodyText />}
        {html && <BlockFrame title="What shoppers will see" html={html} storeUrl={storeUrl} fitsContent />}
        {html && lacksBlock && isOnProductPage(scope) && (
          <p className="item-note">
            Shoppers see this once your product page has this app's block.{" "}
            <Button variant="plain" url={addBlockUrl} target="_top">
              Add the block
            </Button>
          </p>
        )}
      </BlockStack>
    </Card>
  );
}
