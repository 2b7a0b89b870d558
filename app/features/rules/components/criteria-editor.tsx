import { BlockStack, Button, InlineStack, Select, Text } from "@shopify/polaris";
import { DeleteIcon, PlusIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement } from "react";
import type { Json } from "~/model/base/json";
import { valueIn, type Criteria } from "~/model/content/rules/conditions";
import { CONDITION_LABELS, type Condition, type ConditionBy } from "~/model/content/definitions/schema";
import { IconButton } from "~/ui/buttons/icon-button";
import { useAnswer } from "~/ui/actions/use-answer";
import { ResourceChoices } from "../../pickers/components/resource-choices";
import { SuggestingField } from "../../references/components/suggesting-field";
import type { countMatches } from "../matching.server";
import { FieldCondition } from "./field-condition";

const BY = Object.entries(CONDITION_LABELS).map(([value, label]) => ({ value, label }));
const VERBS = [
  { value: "is", label: "is" },
  { value: "isNot", label: "is not" },
];
const MATCHES = [
  { value: "all", label: "all conditions" },
  { value: "any", label: "any condition" },
];
const COLLECTIONS = { kind: "collection", title: "", multiple: false, chosen: [] };

export const BLANK_CRITERIA: Criteria = { match: "all", conditions: [{ by: "tag", is: "" }] };

interface RowProps {
  condition: Condition;
  number: number;
  /** Nothing removes it. */
  onChange: (condition?: Condition) => void;
}

function ConditionRow({ condition, number, onChange }: RowProps): ReactElement {
  const [isPicking, setPicking] = useState(false);
  const { is, isNot, ...rest } = condition;
  const { by } = condition;
  const verb = is === undefined ? "isNot" : "is";
  const verbChoice = (
    <Select
      label={`Condition ${number} is or is not`}
      labelHidden
      options={VERBS}
      value={verb}
      onChange={(next) => {
        onChange({ ...rest, [next]: valueIn(condition) });
      }}
    />
  );
  return (
    <>
      <div className={by === "field" ? "condition-row field-condition" : "condition-row"}>
        <Select
          label={`Condition ${number} goes by`}
          labelHidden
          options={BY}
          value={by}
          onChange={(next: ConditionBy) => {
            onChange({ by: next, [verb]: "" });
            setPicking(next === "collection");
          }}
        />
        {by !== "field" && verbChoice}
        {by === "collection" ? (
          <Button
            size="large"
            disclosure
            ariaExpanded={isPicking}
            onClick={() => {
              setPicking(!isPicking);
            }}
          >
            {condition.label ?? "Select a collection"}
          </Button>
        ) : by === "field" ? (
          <FieldCondition {...{ condition, number, onChange }}>{verbChoice}</FieldCondition>
        ) : (
          <SuggestingField
            by={by}
            label={`${CONDITION_LABELS[by]} of condition ${number}`}
            value={valueIn(condition)}
            onChange={(value) => {
              onChange({ by, [verb]: value });
            }}
          />
        )}
        <IconButton
          icon={DeleteIcon}
          label={`Remove condition ${number}`}
          onClick={() => {
            onChange();
          }}
        />
      </div>
      {isPicking && by === "collection" && (
        <ResourceChoices
          request={COLLECTIONS}
          picked={[]}
          setPicked={([collection]) => {
            if (collection) onChange({ by, [verb]: collection.id, id: collection.id, label: collection.title });
            setPicking(false);
          }}
        />
      )}
    </>
  );
}

export function CriteriaEditor({
  criteria,
  entries,
  onChange,
}: {
  criteria: Criteria;
  /** Those that go by a column, and so narrow it further. */
  entries?: Json[];
  onChange: (criteria: Criteria) => void;
}): ReactElement {
  const { match, conditions } = criteria;
  const matching = useAnswer<typeof countMatches>("count-matches", { ...criteria, entries });
  return (
    <BlockStack gap="300">
      {conditions.length > 1 && (
        <Select
          label="Products must meet"
          labelInline
          options={MATCHES}
          value={match}
          onChange={(next: Criteria["match"]) => {
            onChange({ match: next, conditions });
          }}
        />
      )}
      {conditions.map((condition, index) => (
        <ConditionRow
          key={index}
          condition={condition}
          number={index + 1}
          onChange={(next) => {
            onChange({ match, conditions: conditions.toSpliced(index, 1, ...(next ? [next] : [])) });
          }}
        />
      ))}
      <InlineStack>
        <Button
          icon={PlusIcon}
          onClick={() => {
            onChange({ match, conditions: [...conditions, ...BLANK_CRITERIA.conditions] });
          }}
        >
          Add condition
        </Button>
      </InlineStack>
      <div role="status">
        <Text as="p" fontWeight="semibold">
          {matching ?? "Counting…"}
        </Text>
        <Text as="p" tone="subdued">
          This is a rule. Products that match later get the content too, and those that stop matching lose it.
        </Text>
      </div>
    </BlockStack>
  );
}
