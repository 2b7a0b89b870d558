import { BlockStack, Checkbox, Modal, RadioButton, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { Json } from "~/model/base/json";
import { referenceId } from "~/model/content/references/references";
import type { ReferenceField } from "~/model/content/definitions/schema";
import type { Choice, TargetGroup } from "~/model/content/references/targets";
import { matchesSearch } from "~/model/base/compare-text";
import { SearchField } from "~/ui/lists/search-field";
import { withoutPosition } from "~/model/content/values/tables";
import { PicturedLabel } from "~/ui/display/row-picture";

interface Props {
  field: ReferenceField;
  groups: TargetGroup[];
  references: Json[];
  onPick: (references: Json[]) => void;
  onClose: () => void;
}

const MAX_CHOICES_PER_GROUP = 100;

/** It works on a copy, so cancelling changes nothing. */
export function ReferencePicker({ field, groups, references, onPick, onClose }: Props): ReactElement {
  const [picked, setPicked] = useState(references);
  const [search, setSearch] = useState("");
  const pickedIds = new Set(picked.map(referenceId));
  const shown = groups
    .map((group) => ({ ...group, choices: group.choices.filter(({ label }) => matchesSearch(label, search)) }))
    .filter(({ choices }) => choices.length > 0);

  const control = ({ entry: reference, label, picture }: Choice): ReactElement => {
    const id = referenceId(reference);
    const Control = field.multiple ? Checkbox : RadioButton;
    const onChange = (isChecked: boolean): void => {
      const others = field.multiple ? picked.filter((other) => referenceId(other) !== id) : [];
      setPicked(isChecked ? [...others, reference] : others);
    };
    return (
      <Control
        key={id}
        name="reference"
        label={<PicturedLabel label={withoutPosition(label)} picture={picture} />}
        checked={pickedIds.has(id)}
        onChange={onChange}
      />
    );
  };

  return (
    <Modal
      open
      title={`Select content for ${field.label}`}
      onClose={onClose}
      footer={`${picked.length} selected`}
      primaryAction={{
        content: "Done",
        onAction: () => {
          onPick(picked);
        },
      }}
      secondaryActions={[{ content: "Cancel", onAction: onClose }]}
    >
      <Modal.Section>
        <BlockStack gap="400">
          <SearchField label="Search content" value={search} onChange={setSearch} />
          {shown.map(({ name, label, choices }) => (
            <BlockStack key={name}>
              <Text as="h3" variant="headingSm">
                {label}
              </Text>
              {choices.slice(0, MAX_CHOICES_PER_GROUP).map(control)}
              {choices.length > MAX_CHOICES_PER_GROUP && (
                <Text as="p" tone="subdued">
                  Search to find the other {choices.length - MAX_CHOICES_PER_GROUP}.
                </Text>
              )}
            </BlockStack>
          ))}
          {shown.length === 0 && (
            <Text as="p" tone="subdued">
              {groups.length === 0
                ? "There is nothing to select yet. Add some content first."
                : `Nothing matches “${search}”.`}
            </Text>
          )}
        </BlockStack>
      </Modal.Section>
    </Modal>
  );
}
