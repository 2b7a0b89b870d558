import { Link } from "@remix-run/react";
import { Badge, BlockStack, InlineStack, Text, Thumbnail } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ReferenceView } from "~/model/content/references/describe-reference";

const MAX_LINES = 4;

export function ReferencePreview({
  label,
  preview,
  picture,
  isDead,
  isPrivate,
  rule,
  isSaved,
}: ReferenceView & { isSaved: boolean }): ReactElement {
  const more = preview.length > MAX_LINES ? [`and ${preview.length - MAX_LINES} more`] : [];
  const lines = isDead
    ? ["This has been deleted, so shoppers see nothing for it."]
    : [...preview.slice(0, MAX_LINES), ...more];
  return (
    <div className="reference-preview">
      {picture && <Thumbnail size="small" alt="" source={picture} />}
      <div className="item-body">
        <BlockStack gap="050">
          <InlineStack gap="200" blockAlign="center">
            <Text as="span" fontWeight="semibold" breakWord>
              {label}
            </Text>
            {isDead && <Badge tone="critical">Broken</Badge>}
            {isPrivate && <Badge>Private: not in the app's blocks</Badge>}
          </InlineStack>
          {lines.map((line, index) => (
            <Text key={index} as="p" truncate>
              {line}
            </Text>
          ))}
          <p className="item-note">
            {rule ? (
              <>
                Given by the rule <Link to="/app/rules">{rule}</Link>
              </>
            ) : (
              isSaved && "Added by hand"
            )}
          </p>
        </BlockStack>
      </div>
    </div>
  );
}
