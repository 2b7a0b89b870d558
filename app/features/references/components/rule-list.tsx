import { Button, InlineStack, Select, TextField } from "@shopify/polaris";
import { DeleteIcon, PlusIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement } from "react";
import { ResourcePicker } from "~/features/pickers/components/resource-picker";
import { APPLIES_BY, type AppliesRule } from "~/model/content/schema";
import { IconButton } from "~/ui/icon-button";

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
const OPTIONS = APPLIES_BY.map((value) => ({ value, label: LABELS[value] }));
const COLLECTION_REQUEST = { kind: "collection", title: "Select a collection", multiple: false, chosen: [] };

export function RuleList({ rules, disabled, onChange }: Props): ReactElement {
  const [pickingFor, setPickingFor] = useState<number>();
  const ruleRow = (rule: AppliesRule, index: number): ReactElement => (
    <div key={index} className="rule-row">
      <Select
        label={`Rule ${index + 1} goes by`}
        labelHidden
        options={OPTIONS}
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
        <TextField
          label={`${LABELS[rule.by]} of rule ${index + 1}`}
          labelHidden
          autoComplete="off"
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
          label={`Remove rule ${index + 1}`}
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
          Add rule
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
