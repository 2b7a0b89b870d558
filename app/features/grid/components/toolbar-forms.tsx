import { BlockStack, Button, ChoiceList, Form, InlineStack, Select, Text, TextField } from "@shopify/polaris";
import { DeleteIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import { callAction, failureMessage } from "~/ui/actions/call-action";
import { IconButton } from "~/ui/buttons/icon-button";
import { columnHeading, type GridColumn, type SavedView } from "../grid";
import type { saveView } from "../grid-pages.server";
import { takesValue, TESTS, type CellFilter, type Test } from "../view";

interface ColumnsProps {
  all: GridColumn[];
  chosen: string[];
  /** Those with unsaved edits, which stay in sight. */
  edited: Set<string>;
  onApply: (ids: string[]) => void;
}

/** Each choice loads the rows again, so they are applied together. */
export function ColumnsForm({ all, chosen, edited, onApply }: ColumnsProps): ReactElement {
  const [ticked, setTicked] = useState(chosen);
  return (
    <BlockStack gap="300">
      <div className="sheet-columns">
        {[...new Set(all.map(({ group }) => group))].map((group) => (
          <ChoiceList
            key={group}
            title={
              <Text as="span" fontWeight="semibold">
                {group}
              </Text>
            }
            allowMultiple
            choices={all
              .filter((column) => column.group === group)
              .map(({ id, label }) => ({
                value: id,
                label,
                disabled: edited.has(id),
                helpText: edited.has(id) && "It has unsaved edits.",
              }))}
            selected={ticked}
            onChange={setTicked}
          />
        ))}
      </div>
      <Button
        variant="primary"
        disabled={ticked.length === 0}
        onClick={() => {
          onApply(all.flatMap(({ id }) => (ticked.includes(id) ? id : [])));
        }}
      >
        {`Show ${countOf(ticked.length, "column")}`}
      </Button>
    </BlockStack>
  );
}

export function FilterForm({ all, onAdd }: { all: GridColumn[]; onAdd: (filter: CellFilter) => void }): ReactElement {
  const [filter, setFilter] = useState<CellFilter>({ column: all[0]?.id ?? "", test: "empty", value: "" });
  const needsValue = takesValue(filter.test);
  return (
    <Form
      onSubmit={() => {
        onAdd({ ...filter, value: needsValue ? filter.value : "" });
      }}
    >
      <BlockStack gap="300">
        <Select
          label="Field"
          options={all.map((column) => ({ value: column.id, label: columnHeading(column, all) }))}
          value={filter.column}
          onChange={(column) => {
            setFilter({ ...filter, column });
          }}
        />
        <Select
          label="Condition"
          options={Object.entries(TESTS).map(([value, label]) => ({ value, label }))}
          value={filter.test}
          onChange={(test) => {
            setFilter({ ...filter, test: test as Test });
          }}
        />
        {needsValue && (
          <TextField
            label="Value"
            autoComplete="off"
            value={filter.value}
            onChange={(value) => {
              setFilter({ ...filter, value });
            }}
          />
        )}
        <Button variant="primary" submit disabled={needsValue && filter.value.trim() === ""}>
          Add filter
        </Button>
      </BlockStack>
    </Form>
  );
}

interface ViewsProps {
  source: string;
  views: SavedView[];
  /** That of what the grid shows now. */
  query: string;
  onChange: (views: SavedView[]) => void;
  onOpen: (view: SavedView) => void;
}

export function ViewsForm({ source, views, query, onChange, onOpen }: ViewsProps): ReactElement {
  const [name, setName] = useState("");
  const [error, setError] = useState<string>();
  const send = async (view: { name: string; query: string | null }): Promise<void> => {
    const outcome = await callAction<typeof saveView>("save-view", { source, ...view });
    setError(failureMessage(outcome));
    if (outcome.status !== "saved") return;
    onChange(outcome.result);
    setName("");
  };
  return (
    <BlockStack gap="300">
      {views.map((view) => (
        <InlineStack key={view.name} align="space-between" blockAlign="center" wrap={false}>
          <Button
            variant="plain"
            textAlign="left"
            onClick={() => {
              onOpen(view);
            }}
          >
            {view.name}
          </Button>
          <IconButton
            icon={DeleteIcon}
            label={`Delete the view ${view.name}`}
            onClick={() => void send({ name: view.name, query: null })}
          />
        </InlineStack>
      ))}
      <Form onSubmit={() => void send({ name, query })}>
        <BlockStack gap="200">
          <TextField
            label="Save this view as"
            helpText="It keeps the columns, the filters and the order, for all staff."
            autoComplete="off"
            error={error}
            value={name}
            onChange={setName}
          />
          <Button submit>{views.some((view) => view.name === name.trim()) ? "Replace view" : "Save view"}</Button>
        </BlockStack>
      </Form>
    </BlockStack>
  );
}
