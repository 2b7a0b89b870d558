import { Banner, Card, Spinner, Text } from "@shopify/polaris";
import { useMemo, useReducer, useState, type ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import { DraftSaveBar } from "~/ui/editor/draft-save-bar";
import { AdminPage } from "~/ui/page/admin-page";
import { EmptyCard } from "~/ui/page/empty-card";
import { HelpLink } from "~/ui/page/help-link";
import type { GridPage } from "../grid-pages.server";
import { GridBody } from "./grid-body";
import { GridToolbar } from "./grid-toolbar";
import { ProblemBanner } from "./problems";
import { useGrid, type Grid } from "./use-grid";
import { ROWS_AT_A_TIME } from "./use-rows";
import type { CellAddress } from "./use-selection";

function describeCount({ rows, loaded, view }: Grid, [one, several]: GridPage["noun"]): string {
  const [shown = 0, read = 0] = [rows, loaded.rows].map((all) => all.filter(({ parent }) => !parent).length);
  const total = loaded.count === undefined ? "" : ` of ${loaded.count.toLocaleString("en")}`;
  if (!loaded.isStarted) return "";
  if (loaded.next === null)
    return view.filters.length > 0
      ? `${shown.toLocaleString("en")} of ${countOf(read, one, several)}`
      : countOf(shown, one, several);
  const progress = `${read.toLocaleString("en")}${total} ${several} loaded${loaded.isLoading ? "…" : ""}`;
  return view.filters.length > 0 ? `${shown.toLocaleString("en")} found so far. ${progress}` : progress;
}

export function GridEditor(page: GridPage): ReactElement {
  const { title, back, noun, readOnly, source } = page;
  const grid = useGrid(page);
  const { view, changeView, loaded, rows, columns, drafts, store, problems, lastSave } = grid;
  const [target, setTarget] = useState<CellAddress>();
  const [discards, countDiscard] = useReducer((count: number) => count + 1, 0);
  const edited = useMemo(() => [...new Set([...drafts.values()].map(({ column }) => column.id))].join(), [drafts]);

  if (page.columns.length === 0)
    return (
      <AdminPage {...{ title, readOnly }} backAction={back}>
        <EmptyCard
          heading={`Your ${noun[1]} have no fields yet`}
          action={{ content: "Add a field", url: `/app/new-field?scope=${source}` }}
        >
          The grid has a column for each field, such as Material, and for each kind of shared content that they show.
        </EmptyCard>
      </AdminPage>
    );
  const onSort = (column: string): void => {
    const isSorted = view.sort?.column === column;
    changeView({ sort: isSorted && view.sort?.isDescending ? undefined : { column, isDescending: isSorted } });
  };
  const show = (address: CellAddress): void => {
    if (!rows.some(({ id }) => id === address.row)) changeView({ filters: [], list: {} });
    setTarget({ ...address });
  };
  const isNarrowed = view.filters.length + Object.keys(view.list).length > 0;
  return (
    <AdminPage {...{ title, readOnly }} backAction={back} fullWidth>
      <DraftSaveBar
        {...grid}
        discard={() => {
          grid.discard();
          // That ends the edit under way too.
          countDiscard();
        }}
      />
      {lastSave?.failure && (
        <Banner tone="critical" title="Not saved">
          {lastSave.failure}
        </Banner>
      )}
      {problems.length > 0 && <ProblemBanner {...{ problems, store }} onShow={show} />}
      {lastSave?.notes.map((note) => (
        <Banner key={note}>{note}</Banner>
      ))}
      {grid.viewNote && <Banner tone="warning">{grid.viewNote}</Banner>}
      {loaded.failure && (
        <Banner tone="critical" action={{ content: "Try again", onAction: loaded.loadMore }}>
          {loaded.failure}
        </Banner>
      )}
      {loaded.next !== null && !loaded.isLoading && !loaded.failure && (
        <Banner action={{ content: `Load ${ROWS_AT_A_TIME.toLocaleString("en")} more`, onAction: loaded.loadMore }}>
          {`There are more ${noun[1]}. Filters and sorting go only by those that are loaded.`}
        </Banner>
      )}
      <Card padding="0">
        <GridToolbar
          {...{ page, view, edited }}
          count={describeCount(grid, noun)}
          onChange={changeView}
          onOpen={grid.openView}
        />
        <GridBody
          key={discards}
          {...{ page, rows, columns, drafts, store, target, onSort }}
          sort={view.sort}
          stateOf={grid.stateOf}
          addRows={grid.addRows}
          finish={grid.finish}
          isComplete={!loaded.isLoading}
          onTyping={grid.setTyping}
        >
          {rows.length === 0 && !loaded.failure && (
            <div className="sheet-empty">
              {loaded.isLoading ? (
                <Spinner size="small" accessibilityLabel="Loading" />
              ) : (
                <Text as="p" tone="subdued">
                  {isNarrowed ? `No ${noun[1]} match.` : `There are no ${noun[1]} yet.`}
                </Text>
              )}
            </div>
          )}
        </GridBody>
      </Card>
      <p id="sheet-help" className="item-note page-note">
        Move with the arrow keys, and hold Shift to select. Type to replace a value, or press Enter to edit it. Ctrl+C
        and Ctrl+V work with Excel and Google Sheets, Ctrl+D fills down, and Ctrl+Z undoes. To sort, choose a heading.
        To leave the grid, press Escape and then Tab.
      </p>
      <HelpLink page="grid" about="edit many products at once" />
    </AdminPage>
  );
}
