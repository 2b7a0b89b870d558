import { BlockStack, Button } from "@shopify/polaris";
import { DeleteIcon, DuplicateIcon } from "@shopify/polaris-icons";
import { memo, useContext, useEffect, useRef, useState, type ReactElement } from "react";
import { UsedBy } from "~/features/where-used/components/used-by";
import type { FieldErrors } from "~/model/base/errors";
import { own } from "~/model/base/json";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { cellOf, cellPath, rowId, rowPicture, rowTitle, type Row, type Table } from "~/model/content/values/tables";
import type { InputProps } from "~/model/field-types/contracts/input-contract";
import { Disclosure } from "~/ui/page/disclosure";
import { IconButton } from "~/ui/buttons/icon-button";
import { focusInputIn } from "~/ui/editor/focus-input";
import { SortableItem } from "~/ui/lists/sortable-list";
import { CellInput, helpFor } from "./cell-input";
import { MoveMenu } from "./move-menu";
import type { RowActions } from "./row-actions";
import { AddToProductsContext } from "./add-to-products-context";

interface Props {
  table: Table;
  row: Row;
  index: number;
  count: number;
  errors: FieldErrors;
  actions: RowActions;
  startsOpen: boolean;
  takesFocus: boolean;
  disabled: boolean;
}

interface PartProps {
  rowKey: string;
  actions: RowActions;
}

// A keystroke renders its own cell again, and not the row's other cells and buttons.
const RowCell = memo(function RowCell({
  rowKey,
  actions,
  ...input
}: PartProps & Omit<InputProps, "onChange" | "field"> & { field: FieldDefinition }): ReactElement {
  return (
    <CellInput
      {...input}
      onChange={(value) => {
        actions.setCell(rowKey, input.field, value);
      }}
    />
  );
});

const RowButtons = memo(function RowButtons({
  name,
  index,
  count,
  rowKey,
  actions,
}: PartProps & Pick<Props, "index" | "count"> & { name: string }): ReactElement {
  return (
    <>
      <MoveMenu
        label={name}
        {...{ index, count }}
        onMove={(to) => {
          actions.move(rowKey, to);
        }}
      />
      <IconButton icon={DuplicateIcon} label={`Duplicate ${name}`} onClick={() => actions.duplicate(rowKey)} />
      <IconButton
        icon={DeleteIcon}
        label={`Delete ${name}`}
        onClick={() => {
          actions.remove(rowKey);
        }}
      />
    </>
  );
});

export const RowEditor = memo(function RowEditor(props: Props): ReactElement {
  const { table, row, index, errors, actions, takesFocus, disabled } = props;
  const [isOpen, setOpen] = useState(props.startsOpen || takesFocus);
  if (!isOpen && table.fields.some((field) => own(errors, cellPath(field, row)))) setOpen(true);
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => (takesFocus ? focusInputIn(() => element.current) : undefined), [takesFocus]);

  const addToProducts = useContext(AddToProductsContext);
  const name = `${table.label} #${index + 1}`;
  const inputs = (): ReactElement[] =>
    table.fields.map((field) => (
      <div key={field.name} data-cell={cellPath(field, { key: rowId(row) })}>
        <RowCell
          {...{ field, disabled, actions }}
          {...(table.hasRowKeys
            ? { label: field.label, helpText: helpFor(field) }
            : { label: name, labelHidden: true })}
          rowKey={row.key}
          value={cellOf(row, field)}
          error={own(errors, cellPath(field, row))}
        />
      </div>
    ));

  return (
    <SortableItem id={row.key} label={name} isFixed={disabled}>
      <div ref={element} role="group" aria-label={name}>
        <div className="item-heading">
          {table.hasRowKeys ? (
            <Disclosure
              label={rowTitle(table, row) || `Row ${index + 1}`}
              picture={rowPicture(table, row)}
              isOpen={isOpen}
              onToggle={() => {
                setOpen(!isOpen);
              }}
            />
          ) : (
            <div>{inputs()}</div>
          )}
          {!disabled && <RowButtons {...{ name, index, actions }} rowKey={row.key} count={props.count} />}
        </div>
        <div className="row-note">
          {addToProducts && (
            <Button
              variant="plain"
              accessibilityLabel={`Add to products: ${rowTitle(table, row) || name}`}
              onClick={() => {
                addToProducts(rowId(row));
              }}
            >
              Add to products
            </Button>
          )}
          <UsedBy name={table.name} row={rowId(row)} />
        </div>
        {table.hasRowKeys && isOpen && (
          <div className="item-details">
            <BlockStack gap="300">{inputs()}</BlockStack>
          </div>
        )}
      </div>
    </SortableItem>
  );
});
