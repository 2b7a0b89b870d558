import { Select, Text, TextField } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import type { Condition } from "~/model/content/definitions/schema";
import { valueIn } from "~/model/content/rules/conditions";
import { useAnswer } from "~/ui/actions/use-answer";
import { SearchableSelect } from "~/ui/lists/searchable-select";
import type { listTestableFields } from "../testable-fields.server";

const TICKED = [{ value: "true", label: "Yes" }];

interface Props {
  condition: Condition;
  number: number;
  onChange: (condition: Condition) => void;
  /** The choice of "is" or "is not". */
  children: ReactNode;
}

/** Which of a product's own fields a condition tests, and for what. */
export function FieldCondition({ condition, number, onChange, children }: Props): ReactElement {
  const fields = useAnswer<typeof listTestableFields>("list-testable-fields", {});
  const field = fields?.find(({ key }) => key === condition.key);
  const verb = condition.is === undefined ? "isNot" : "is";
  const choices = field?.type === "boolean" ? TICKED : field?.choices?.map((value) => ({ value, label: value }));
  const value = {
    label: `Value of condition ${number}`,
    labelHidden: true,
    value: valueIn(condition),
    onChange: (text: string): void => {
      onChange({ ...condition, [verb]: text });
    },
  };
  if (fields?.length === 0)
    return (
      <Text as="p" tone="subdued">
        Your products have no fields of their own yet.
      </Text>
    );
  return (
    <>
      <SearchableSelect
        label={`Field of condition ${number}`}
        labelHidden
        placeholder={fields ? "Choose a field" : "Loading…"}
        options={(fields ?? []).map(({ key, label }) => ({ value: key, label }))}
        value={condition.key ?? ""}
        onChange={(key) => {
          const { label, type } = fields?.find((other) => other.key === key) ?? {};
          onChange({ by: "field", key, label, [verb]: type === "boolean" ? "true" : "" });
        }}
      />
      {children}
      {choices ? (
        <Select {...value} placeholder="Choose a value" options={choices} />
      ) : (
        <TextField
          {...value}
          type={field?.type === "date" ? "date" : "text"}
          disabled={!field}
          autoComplete="off"
          placeholder="Value"
        />
      )}
    </>
  );
}
