import { Link } from "@remix-run/react";
import { InlineStack, Text } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";

interface Props {
  to: string;
  title: string;
  detail: string;
  media?: ReactNode;
  badges?: ReactNode;
  aside?: string;
}

/** The content of one item in an `item-list`, all of it a link. */
export function LinkRow({ to, title, detail, media, badges, aside }: Props): ReactElement {
  return (
    <Link to={to} className="link-row">
      {media}
      <div className="item-body">
        <InlineStack gap="200" blockAlign="center">
          <Text as="span" fontWeight="semibold" breakWord>
            {title}
          </Text>
          {badges}
        </InlineStack>
        <Text as="p" tone="subdued" truncate>
          {detail}
        </Text>
      </div>
      {aside && <span className="link-row-aside">{aside}</span>}
    </Link>
  );
}
