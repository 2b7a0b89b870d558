import { Button, InlineStack, Select } from "@shopify/polaris";
import { DeleteIcon, PlusIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement } from "react";
import { ResourcePicker } from "~/features/pickers/components/resource-picker";
import { APPLIES_BY, type AppliesRule } from "~/model/content/definitions/schema";
import { IconButton } from "~/ui/buttons/icon-button";
import { SuggestingField } from "./suggesting-field";

interface Props {
  rules: AppliesRule[];
  disabled: boolean;
  onChange: (rules: AppliesRule[]) => void;
}

const LABELS: Record<AppliesRule["by"], string> = {
  productType: "Product type",
  vendor: "Vendor",
  tag: "Tag",
  collection: "Collection",
};
export const BY_OPTIONS = APPLIES_BY.map((value) => ({ value, label: LABELS[value] }));
const COLLECTION_REQUEST = { kind: "collection", title: "Select a collection", multiple: false, chosen: [] };

export function RuleList({ rules, disabled, onChange }: Props): ReactElement {
  const [pickingFor, setPickingFor] = useState<number>();
  const ruleRow = (rule: AppliesRule, index: number): ReactElement => (
    <div key={index} className="rule-row">
      <Select
        label={`Condition ${index + 1} goes by`}
        labelHidden
        options={BY_OPTIONS}
        disabled={disabled}
        value={rule.by}
        onChange={(by: AppliesRule["by"]) => {
          onChange(rules.with(index, { by, value: "" }));
        }}
      />
      {rule.by === "collection" ? (
        <Button
          size="large"
          disabled={disabled}
          onClick={() => {
            setPickingFor(index);
          }}
        >
          {rule.label ?? "Select a collection"}
        </Button>
      ) : (
        <SuggestingField
          by={rule.by}
          label={`${LABELS[rule.by]} of condition ${index + 1}`}
          disabled={disabled}
          value={rule.value}
          onChange={(value) => {
            onChange(rules.with(index, { ...rule, value }));
          }}
        />
      )}
      {!disabled && (
        <IconButton
          icon={DeleteIcon}
          label={`Remove condition ${index + 1}`}
          onClick={() => {
            onChange(rules.toSpliced(index, 1));
          }}
        />
      )}
    </div>
  );
  return (
    <>
      {rules.map(ruleRow)}
      <InlineStack>
        <Button
          icon={PlusIcon}
          disabled={disabled}
          onClick={() => {
            onChange([...rules, { by: "productType", value: "" }]);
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
              onChange(rules.with(pickingFor, { by: "collection", value: collection.id, label: collection.title }));
            setPickingFor(undefined);
          }}
        />
      )}
    </>
  );
}
