import { Banner, BlockStack, Button, InlineStack, List, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import { shorten } from "~/model/base/differences";
import { draftKey, DraftStore, isInConflict, type Draft } from "../drafts";
import type { GridCell } from "../grid";
import { markOf, shownIn, type CellState } from "./cell-content";
import type { CellAddress } from "./use-selection";

const MAX_LISTED = 5;

/** Keeps or discards drafts. To keep a draft is to base it on what is saved now. */
function resolve(store: DraftStore, conflicts: CellState[], keepsMine: boolean): void {
  store.change((drafts) => {
    for (const { draft, saved } of conflicts) {
      if (!draft) continue;
      if (keepsMine && saved) drafts.set(draftKey(draft.row, draft.column), { ...draft, base: saved.text });
      else drafts.delete(draftKey(draft.row, draft.column));
    }
  });
}

function describe({ draft, saved, error }: CellState): string {
  const quoted = (cell: GridCell): string => (cell.text === "" ? "nothing" : `“${shorten(shownIn(cell), 80)}”`);
  return draft && isInConflict(draft, saved)
    ? `Someone else has saved ${quoted(saved)} here. You have ${quoted(draft)}.`
    : (error ?? "");
}

function Choices({
  store,
  conflicts,
  onResolved,
}: {
  store: DraftStore;
  conflicts: CellState[];
  onResolved?: () => void;
}): ReactElement[] {
  const all = conflicts.length > 1 ? ` for all ${conflicts.length.toLocaleString("en")}` : "";
  return [true, false].map((keepsMine) => (
    <Button
      key={String(keepsMine)}
      onClick={() => {
        resolve(store, conflicts, keepsMine);
        onResolved?.();
      }}
    >
      {(keepsMine ? "Keep mine" : "Use theirs") + all}
    </Button>
  ));
}

/** What is wrong with the selected cell. */
export function CellProblem({
  store,
  onResolved,
  ...state
}: CellState & { store: DraftStore; onResolved: () => void }): ReactElement {
  return (
    <InlineStack gap="200" blockAlign="center">
      <Text as="span" tone="critical">
        {describe(state)}
      </Text>
      {markOf(state) === "conflict" && <Choices {...{ store, onResolved }} conflicts={[state]} />}
    </InlineStack>
  );
}

interface Props {
  /** Of the drafts that the last save left. */
  problems: CellState[];
  store: DraftStore;
  onShow: (address: CellAddress) => void;
}

export function ProblemBanner({ problems, store, onShow }: Props): ReactElement {
  const rows = new Set(problems.map(({ draft }) => draft?.row.id)).size;
  const conflicts = problems.filter((state) => markOf(state) === "conflict");
  // A value that was filled down has the same fault in every row.
  const alike = [...Map.groupBy(problems, (state) => `${state.draft?.column.id ?? ""} ${describe(state)}`).values()];
  const unlisted = alike.slice(MAX_LISTED).flat().length;
  return (
    <Banner tone="critical" title={`${countOf(rows, "row")} ${rows === 1 ? "isn't" : "aren't"} saved yet`}>
      <BlockStack gap="200">
        <List>
          {alike.slice(0, MAX_LISTED).map((group) => {
            const state = group[0] as CellState;
            const { row, column } = state.draft as Draft;
            return (
              <List.Item key={draftKey(row, column)}>
                <Button
                  variant="plain"
                  onClick={() => {
                    onShow({ row: row.id, column: column.id });
                  }}
                >{`${row.title}${row.handle ? ` (${row.handle})` : ""} · ${column.label}`}</Button>
                {": "}
                {describe(state)}
                {group.length > 1 && ` The same goes for ${countOf(group.length - 1, "more row")}.`}{" "}
                {markOf(state) === "error" && (
                  <Button
                    variant="plain"
                    onClick={() => {
                      resolve(store, group, false);
                    }}
                  >
                    {group.length > 1 ? "Discard these edits" : "Discard this edit"}
                  </Button>
                )}
              </List.Item>
            );
          })}
          {unlisted > 0 && <List.Item>{`${countOf(unlisted, "more cell")}, marked in the grid`}</List.Item>}
        </List>
        {conflicts.length > 0 && (
          <InlineStack gap="200">
            <Choices {...{ store, conflicts }} />
          </InlineStack>
        )}
      </BlockStack>
    </Banner>
  );
}
