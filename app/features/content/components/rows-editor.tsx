import { useSearchParams } from "@remix-run/react";
import { BlockStack, Button, Card, InlineError, InlineStack, Pagination, Text } from "@shopify/polaris";
import { PlusIcon } from "@shopify/polaris-icons";
import { memo, useEffect, useMemo, useState, type ReactElement } from "react";
import { UsedBy } from "~/features/where-used/components/used-by";
import { countOf } from "~/model/base/count-of";
import { own } from "~/model/base/json";
import { cellPath, rowId } from "~/model/content/values/tables";
import { SearchField } from "~/ui/lists/search-field";
import { SortableList } from "~/ui/lists/sortable-list";
import { helpFor } from "./cell-input";
import { rowActions, type RowActions } from "./row-actions";
import { RowEditor } from "./row-editor";
import { SizeMeter } from "./size-meter";
import type { TableProps } from "./table-props";
import { ROWS_PER_PAGE, useRowWindow, type RowWindow } from "./use-row-window";

const MAX_OPEN_INPUTS = 40;

interface FooterProps extends Pick<RowWindow, "page" | "setPage"> {
  noun: string;
  pageCount: number;
  isReordered: boolean;
  disabled: boolean;
  onAdd: () => void;
}

const Footer = memo(function Footer({
  noun,
  page,
  pageCount,
  isReordered,
  disabled,
  setPage,
  onAdd,
}: FooterProps): ReactElement {
  return (
    <div className="card-footer">
      <InlineStack align="space-between" blockAlign="center" gap="200">
        <Button icon={PlusIcon} disabled={disabled} onClick={onAdd}>
          {`Add ${noun}`}
        </Button>
        {pageCount > 1 && (
          <Pagination
            label={`Page ${page + 1} of ${pageCount}`}
            hasPrevious={page > 0}
            hasNext={page < pageCount - 1}
            onPrevious={() => {
              setPage(page - 1);
            }}
            onNext={() => {
              setPage(page + 1);
            }}
          />
        )}
      </InlineStack>
      {isReordered && (
        <Text as="p" tone="subdued">
          Products that have all {noun}s follow this order. Where single {noun}s were picked, each product keeps its
          own.
        </Text>
      )}
    </div>
  );
});

export function RowsEditor({ table, rows, errors, edit, syntax, disabled }: TableProps): ReactElement {
  const [params] = useSearchParams();
  // A link such as ?row=faq/3, or one to a cell, opens the page at that row.
  const [linkedKey] = useState(
    () =>
      rows.find(
        (row, index) =>
          params.get("row") === `${table.name}/${index + 1}` ||
          table.fields.some((field) => params.get("cell") === cellPath(field, { key: rowId(row) })),
      )?.key,
  );
  const { shown, page, matchCount, search, setSearch, setPage, reveal } = useRowWindow(table, rows, linkedKey);
  // A linked cell takes the focus itself.
  const [focusedKey, setFocusedKey] = useState(params.has("cell") ? undefined : linkedKey);
  const [isReordered, setReordered] = useState(false);
  const actions = useMemo((): RowActions => {
    const plain = rowActions(table, edit);
    const show = (key: string): string => {
      setFocusedKey(key);
      reveal(key);
      return key;
    };
    const move: RowActions["move"] = (key, to) => {
      plain.move(key, to);
      setReordered(true);
      reveal(key);
    };
    return { ...plain, move, add: () => show(plain.add()), duplicate: (key) => show(plain.duplicate(key)) };
  }, [table, edit, reveal]);

  const faultyKeys = (Object.keys(errors).length > 0 ? rows : [])
    .filter((row) => table.fields.some((field) => own(errors, cellPath(field, row))))
    .map(({ key }) => key);
  const [firstFaultyKey] = faultyKeys;
  const hasErrors = firstFaultyKey !== undefined;
  const [hadErrors, setHadErrors] = useState(false);
  useEffect(() => {
    if (firstFaultyKey !== undefined && !hadErrors) reveal(firstFaultyKey);
    setHadErrors(hasErrors);
  }, [firstFaultyKey, hasErrors, hadErrors, reveal]);
  const faultElsewhere = faultyKeys.find((key) => !shown.some(({ row }) => row.key === key));

  const noun = table.hasRowKeys ? "row" : "item";
  const helpText = table.hasRowKeys ? "" : table.fields.map(helpFor).join("");
  const pageCount = Math.ceil(matchCount / ROWS_PER_PAGE);

  return (
    <Card padding="0">
      <div className="card-header">
        <BlockStack gap="200">
          <InlineStack align="space-between" gap="200">
            <Text as="h2" variant="headingSm">
              {table.label} · {search ? `${matchCount} of ` : ""}
              {countOf(rows.length, noun)}
            </Text>
            <UsedBy name={table.name} row="" />
          </InlineStack>
          {helpText && (
            <Text as="p" tone="subdued">
              {helpText}
            </Text>
          )}
          {(rows.length > 1 || search) && <SearchField label={`Search ${noun}s`} value={search} onChange={setSearch} />}
          <SizeMeter table={table} rows={rows} syntax={syntax} />
          {table.fields.map((field) => {
            const error = own(errors, cellPath(field));
            return error && <InlineError key={field.name} fieldID={field.name} message={`${field.label}: ${error}`} />;
          })}
          {faultElsewhere !== undefined && (
            <InlineStack>
              <Button
                variant="plain"
                tone="critical"
                onClick={() => {
                  reveal(faultElsewhere);
                }}
              >
                Go to another {noun} that needs fixing
              </Button>
            </InlineStack>
          )}
          {shown.length === 0 && (
            <Text as="p" tone="subdued">
              {rows.length === 0 ? `Nothing here yet. Add the first ${noun}.` : `No ${noun} matches “${search}”.`}
            </Text>
          )}
        </BlockStack>
      </div>
      <SortableList
        label={table.label}
        ids={shown.map(({ row }) => row.key)}
        onMove={(from, to) => {
          setReordered(true);
          // A dragged row stays on its page, so it needn't be revealed.
          rowActions(table, edit).move(shown[from]?.row.key ?? "", shown[to]?.index ?? 0);
        }}
      >
        {shown.map(({ row, index }) => (
          <RowEditor
            key={row.key}
            {...{ table, row, index, errors, actions, disabled }}
            count={rows.length}
            startsOpen={row.key === linkedKey || shown.length * table.fields.length <= MAX_OPEN_INPUTS}
            takesFocus={row.key === focusedKey}
          />
        ))}
      </SortableList>
      <Footer {...{ noun, page, pageCount, isReordered, disabled, setPage }} onAdd={actions.add} />
    </Card>
  );
}
