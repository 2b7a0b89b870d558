import { Badge, Button, InlineStack, Text, Thumbnail } from "@shopify/polaris";
import { ArrowUpIcon, ImageIcon, XIcon } from "@shopify/polaris-icons";
import type { ReactElement, ReactNode } from "react";
import type { ResourceSummary } from "~/model/base/resource";

interface Props {
  /** Null if it is gone, and nothing if it hasn't been looked up. */
  resource: ResourceSummary | null | undefined;
  fallbackTitle: string;
  fallbackImage?: string;
  disabled: boolean | undefined;
  onMoveUp: (() => void) | undefined;
  onRemove: () => void;
  children?: ReactNode;
}

export function ChosenItem({
  resource,
  fallbackTitle,
  fallbackImage,
  disabled,
  onMoveUp,
  onRemove,
  children,
}: Props): ReactElement {
  const title = resource?.title ?? fallbackTitle;
  const flag = resource === null ? "Deleted" : resource?.hiddenAs;
  return (
    <div className="chosen-item">
      <Thumbnail
        size="small"
        alt=""
        source={(resource === undefined ? fallbackImage : resource?.imageUrl) ?? ImageIcon}
      />
      <div className="item-body">
        <InlineStack gap="200" blockAlign="center">
          <Text as="span" breakWord>
            {title}
          </Text>
          {flag && <Badge tone={resource ? "warning" : "critical"}>{`${flag}: hidden from shoppers`}</Badge>}
        </InlineStack>
        {children}
      </div>
      {onMoveUp && (
        <Button
          variant="tertiary"
          icon={ArrowUpIcon}
          accessibilityLabel={`Move ${title} up`}
          disabled={disabled}
          onClick={onMoveUp}
        />
      )}
      <Button
        variant="tertiary"
        icon={XIcon}
        accessibilityLabel={`Remove ${title}`}
        disabled={disabled}
        onClick={onRemove}
      />
    </div>
  );
}

/** The two edits that every list of chosen things has. An emptied list is null. */
export function listEdits<Item>(
  items: Item[],
  index: number,
  onChange: (items: Item[] | null) => void,
): Pick<Props, "onMoveUp" | "onRemove"> {
  const others = items.toSpliced(index, 1);
  return {
    onMoveUp:
      index > 0
        ? () => {
            onChange(others.toSpliced(index - 1, 0, ...items.slice(index, index + 1)));
          }
        : undefined,
    onRemove: () => {
      onChange(others.length > 0 ? others : null);
    },
  };
}
