import { Badge, Banner, BlockStack, Button, Checkbox, InlineStack, RadioButton, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { ResourceSummary } from "~/model/base/resource";
import type { PickRequest } from "~/model/field-types/contracts/input-services";
import { ResourceThumbnail } from "~/ui/display/resource-thumbnail";
import { SearchField } from "~/ui/lists/search-field";
import { useResourceSearch } from "./use-resource-search";

interface Props {
  request: PickRequest;
  picked: ResourceSummary[];
  setPicked: (picked: ResourceSummary[]) => void;
}

export function ResourceChoices({ request, picked, setPicked }: Props): ReactElement {
  const { multiple, chosen } = request;
  const { resources, more, text, isLoading, failure, setText, proceed } = useResourceSearch(request);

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
  );
}
