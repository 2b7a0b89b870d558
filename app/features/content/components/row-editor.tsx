import { BlockStack, Button } from "@shopify/polaris";
import { DeleteIcon, DuplicateIcon } from "@shopify/polaris-icons";
import { memo, useContext, useEffect, useRef, useState, type ReactElement } from "react";
import { UsedBy } from "~/features/where-used/components/used-by";
import type { FieldErrors } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { cellOf, cellPath, rowId, rowPicture, rowTitle, type Row, type Table } from "~/model/content/values/tables";
import { Disclosure } from "~/ui/page/disclosure";
import { IconButton } from "~/ui/buttons/icon-button";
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

export const RowEditor = memo(function RowEditor(props: Props): ReactElement {
  const { table, row, index, errors, actions, takesFocus, disabled } = props;
  const [isOpen, setOpen] = useState(props.startsOpen || takesFocus);
  if (!isOpen && table.fields.some((field) => own(errors, cellPath(field, row)))) setOpen(true);
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // On a page that has just loaded, the inputs are enabled and the page is scrolled to its top first.
    const timer = takesFocus
      ? setTimeout(() =>
          element.current?.querySelector<HTMLElement>("input:not([type=file]), textarea, select")?.focus(),
        )
      : undefined;
    return () => {
      clearTimeout(timer);
    };
  }, [takesFocus]);

  const addToProducts = useContext(AddToProductsContext);
  const name = `${table.label} #${index + 1}`;
  const inputs = (): ReactElement[] =>
    table.fields.map((field) => (
      <CellInput
        key={field.name}
        field={field}
        {...(table.hasRowKeys ? { label: field.label, helpText: helpFor(field) } : { label: name, labelHidden: true })}
        value={cellOf(row, field)}
        error={own(errors, cellPath(field, row))}
        disabled={disabled}
        onChange={(value) => {
          actions.setCell(row.key, field, value);
        }}
      />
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
          {!disabled && (
            <>
              <MoveMenu
                label={name}
                index={index}
                count={props.count}
                onMove={(to) => {
                  actions.move(row.key, to);
                }}
              />
              <IconButton icon={DuplicateIcon} label={`Duplicate ${name}`} onClick={() => actions.duplicate(row.key)} />
              <IconButton
                icon={DeleteIcon}
                label={`Delete ${name}`}
                onClick={() => {
                  actions.remove(row.key);
                }}
              />
            </>
          )}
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
