import { InlineStack, Tag } from "@shopify/polaris";
import { memo, useEffect, useState, type ReactElement } from "react";
import { useStable } from "~/ui/actions/use-stable";
import { SearchField } from "~/ui/lists/search-field";
import { queryOf } from "~/ui/page/use-address";
import { columnHeading, SECTION } from "../grid";
import type { GridPage } from "../grid-pages.server";
import { paramsOf, TESTS, type CellFilter, type GridView } from "../view";
import { MenuButton } from "./menu-button";
import { ColumnsForm, FilterForm, ViewsForm } from "./toolbar-forms";

const TYPING_PAUSE_MS = 400;

interface Props {
  page: GridPage;
  view: GridView;
  /** The ids of the columns with unsaved edits, joined by commas. */
  edited: string;
  /** Such as "120 products". */
  count: string;
  onOpen: (query: string) => void;
  onChange: (patch: Partial<GridView>) => void;
}

function describeList({ ids, except, has, lacks, value }: GridView["list"]): string | undefined {
  if (ids) return `${ids.split(",").length.toLocaleString("en")} selected in the list`;
  return (except ?? has ?? lacks ?? value) && "As filtered in the list";
}

function ListQuery({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange: (query: string) => void;
}): ReactElement {
  const [typed, setTyped] = useState<string>();
  const apply = useStable((query: string) => {
    onChange(query);
    setTyped(undefined);
  });
  useEffect(() => {
    const timer = typed === undefined ? undefined : setTimeout(apply, TYPING_PAUSE_MS, typed);
    return () => {
      clearTimeout(timer);
    };
  }, [typed, apply]);
  return <SearchField label={label} value={typed ?? value} onChange={setTyped} />;
}

// An edit of a cell doesn't render this again.
export const GridToolbar = memo(function GridToolbar({
  page,
  view,
  edited,
  count,
  onChange,
  onOpen,
}: Props): ReactElement {
  const { source, columns: all, noun } = page;
  const { list, filters, columns } = view;
  const [views, setViews] = useState(page.views);
  const fromList = describeList(list);
  const describeFilter = ({ column: id, test, value }: CellFilter): string => {
    const column = all.find((other) => other.id === id);
    return [column && columnHeading(column, all), TESTS[test], value && `“${value}”`].filter(Boolean).join(" ");
  };
  return (
    <div className="card-header sheet-toolbar">
      {!source.startsWith(SECTION) && source !== "shop" && !list.ids && (
        <ListQuery
          label={`Search ${noun[1]}`}
          value={list.query ?? ""}
          onChange={(query) => {
            onChange({ list: { ...list, query } });
          }}
        />
      )}
      <div className="sheet-filters">
        <span className="item-note">{count}</span>
        {fromList && (
          <Tag
            onRemove={() => {
              onChange({ list: { query: list.query ?? "" } });
            }}
          >
            {fromList}
          </Tag>
        )}
        {filters.map((filter, index) => (
          <Tag
            key={index}
            onRemove={() => {
              onChange({ filters: filters.filter((other) => other !== filter) });
            }}
          >
            {describeFilter(filter)}
          </Tag>
        ))}
      </div>
      <InlineStack gap="200">
        <MenuButton label="Filter">
          {(close) => (
            <FilterForm
              all={all}
              onAdd={(filter) => {
                close();
                onChange({ filters: [...filters, filter], columns: [...columns, filter.column] });
              }}
            />
          )}
        </MenuButton>
        <MenuButton label="Columns">
          {(close) => (
            <ColumnsForm
              all={all}
              chosen={columns}
              edited={new Set(edited.split(","))}
              onApply={(ids) => {
                close();
                onChange({ columns: ids });
              }}
            />
          )}
        </MenuButton>
        <MenuButton label="Views">
          {(close) => (
            <ViewsForm
              {...{ source, views }}
              query={queryOf(paramsOf(view))}
              onChange={setViews}
              onOpen={({ query }) => {
                close();
                onOpen(query);
              }}
            />
          )}
        </MenuButton>
      </InlineStack>
    </div>
  );
});
