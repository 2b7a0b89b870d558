import { Badge, Banner, BlockStack, Button, Checkbox, InlineStack, Modal, RadioButton, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { ResourceSummary } from "~/model/base/resource";
import type { PickRequest } from "~/model/field-types/contracts/input-services";
import { ResourceThumbnail } from "~/ui/resource-thumbnail";
import { SearchField } from "~/ui/search-field";
import { useResourceSearch } from "./use-resource-search";

interface Props {
  request: PickRequest;
  /** Given what was newly picked, which is nothing after a cancel. */
  onClose: (picked: ResourceSummary[]) => void;
}

/** App Bridge's picker knows only products, variants and collections, and shows no handles. */
export function ResourcePicker({ request, onClose }: Props): ReactElement {
  const { title, multiple, chosen } = request;
  const { resources, more, text, isLoading, failure, setText, proceed } = useResourceSearch(request);
  const [picked, setPicked] = useState<ResourceSummary[]>([]);
  const cancel = (): void => {
    onClose([]);
  };

  const choice = (resource: ResourceSummary): ReactElement => {
    const Control = multiple ? Checkbox : RadioButton;
    const wasChosen = chosen.includes(resource.id) && (multiple || picked.length === 0);
    const label = (
      <InlineStack gap="200" blockAlign="center" wrap={false} as="span">
        <ResourceThumbnail resource={resource} />
        <BlockStack as="span">
          <Text as="span" breakWord>
            {resource.title}
          </Text>
          <Text as="span" tone="subdued" breakWord>
            {resource.handle !== resource.title && resource.handle}
          </Text>
        </BlockStack>
        {resource.hiddenAs && <Badge tone="info">{resource.hiddenAs}</Badge>}
      </InlineStack>
    );
    const onChange = (isChecked: boolean): void => {
      setPicked([...(multiple ? picked.filter(({ id }) => id !== resource.id) : []), ...(isChecked ? [resource] : [])]);
    };
    const isChecked = wasChosen || picked.some(({ id }) => id === resource.id);
    return (
      <Control
        key={resource.id}
        name="resource"
        label={label}
        checked={isChecked}
        disabled={multiple && wasChosen}
        onChange={onChange}
      />
    );
  };

  return (
    <Modal
      open
      title={title}
      onClose={cancel}
      primaryAction={{
        content: "Done",
        onAction: () => {
          onClose(picked);
        },
      }}
      secondaryActions={[{ content: "Cancel", onAction: cancel }]}
    >
      <Modal.Section>
        <div className="picker-choices">
          <SearchField label="Search" value={text} onChange={setText} loading={isLoading} />
          {resources.map(choice)}
          {failure && (
            <Banner tone="critical" action={{ content: "Try again", onAction: proceed }}>
              {failure}
            </Banner>
          )}
          {!failure && resources.length === 0 && (
            <Text as="p" tone="subdued">
              {isLoading ? "Loading…" : text ? `Nothing matches “${text}”.` : "Your store has none yet."}
            </Text>
          )}
          {!failure && more && (
            <Button loading={isLoading} onClick={proceed}>
              Show more
            </Button>
          )}
        </div>
      </Modal.Section>
    </Modal>
  );
}
