import { BlockStack, Card } from "@shopify/polaris";
import type { ReactElement } from "react";
import { own } from "~/model/base/json";
import { cellOf, cellPath } from "~/model/content/values/tables";
import { CellInput, helpFor } from "./cell-input";
import { rowActions } from "./row-actions";
import { SizeMeter } from "./size-meter";
import type { TableProps } from "./table-props";

export function SingleValueEditor(props: TableProps): ReactElement {
  return (
    <Card>
      <SingleValueInput {...props} />
    </Card>
  );
}

export function SingleValueInput({ table, rows, errors, edit, syntax, disabled }: TableProps): ReactElement | null {
  const [field] = table.fields;
  const [row] = rows;
  if (!field || !row) return null;
  return (
    <div data-cell={cellPath(field, row)}>
      <BlockStack gap="200">
        <CellInput
          field={field}
          label={field.label}
          helpText={helpFor(field)}
          value={cellOf(row, field)}
          error={own(errors, cellPath(field, row)) ?? own(errors, cellPath(field))}
          disabled={disabled}
          onChange={(value) => {
            rowActions(table, edit).setCell(row.key, field, value);
          }}
        />
        <SizeMeter table={table} rows={rows} syntax={syntax} />
      </BlockStack>
    </div>
  );
}
