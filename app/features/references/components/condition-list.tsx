import { Button, InlineStack, Select } from "@shopify/polaris";
import { DeleteIcon, PlusIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement } from "react";
import { ResourcePicker } from "~/features/pickers/components/resource-picker";
import { APPLIES_BY, CONDITION_LABELS, type AppliesToCondition } from "~/model/content/definitions/schema";
import { IconButton } from "~/ui/buttons/icon-button";
import { SuggestingField } from "./suggesting-field";

interface Props {
  conditions: AppliesToCondition[];
  disabled: boolean;
  onChange: (conditions: AppliesToCondition[]) => void;
}

export const BY_OPTIONS = APPLIES_BY.map((value) => ({ value, label: CONDITION_LABELS[value] }));
const COLLECTION_REQUEST = { kind: "collection", title: "Select a collection", multiple: false, chosen: [] };

export function ConditionList({ conditions, disabled, onChange }: Props): ReactElement {
  const [pickingFor, setPickingFor] = useState<number>();
  const conditionRow = (condition: AppliesToCondition, index: number): ReactElement => (
    <div key={index} className="rule-row">
      <Select
        label={`Condition ${index + 1} goes by`}
        labelHidden
        options={BY_OPTIONS}
        disabled={disabled}
        value={condition.by}
        onChange={(by: AppliesToCondition["by"]) => {
          onChange(conditions.with(index, { by, value: "" }));
        }}
      />
      {condition.by === "collection" ? (
        <Button
          size="large"
          disabled={disabled}
          onClick={() => {
            setPickingFor(index);
          }}
        >
          {condition.label ?? "Select a collection"}
        </Button>
      ) : (
        <SuggestingField
          by={condition.by}
          label={`${CONDITION_LABELS[condition.by]} of condition ${index + 1}`}
          disabled={disabled}
          value={condition.value}
          onChange={(value) => {
            onChange(conditions.with(index, { ...condition, value }));
          }}
        />
      )}
      {!disabled && (
        <IconButton
          icon={DeleteIcon}
          label={`Remove condition ${index + 1}`}
          onClick={() => {
            onChange(conditions.toSpliced(index, 1));
          }}
        />
      )}
    </div>
  );
  return (
    <>
      {conditions.map(conditionRow)}
      <InlineStack>
        <Button
          icon={PlusIcon}
          disabled={disabled}
          onClick={() => {
            onChange([...conditions, { by: "productType", value: "" }]);
          }}
        >
          Add condition
        </Button>
      </InlineStack>
      {pickingFor !== undefined && (
        <ResourcePicker
          request={COLLECTION_REQUEST}
          onClose={([collection]) => {
            if (collection)
              onChange(
                conditions.with(pickingFor, { by: "collection", value: collection.id, label: collection.title }),
              );
            setPickingFor(undefined);
          }}
        />
      )}
    </>
  );
}
