import { Button, Checkbox, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { OwnersPage } from "../owners-page.server";
import type { Selection } from "./use-selection";

interface Props extends Pick<OwnersPage, "owners" | "total" | "maySelectAll" | "offers"> {
  /** Opens the selected ones in the grid. */
  gridPath: string;
  selection: Selection;
  onAct: (isRemoving: boolean) => void;
}

/** The head of a list: what is selected, and what can be done with it. */
export function SelectionBar({ owners, total, maySelectAll, offers, gridPath, selection, onAct }: Props): ReactElement {
  const { count, isAll } = selection;
  const here = owners.filter(selection.has).length;
  const elsewhere = isAll || count === null ? 0 : count - here;
  const status = count === null ? "All that match are selected" : `${count.toLocaleString("en")} selected`;
  return (
    <div className="selection-bar">
      <InlineStack gap="300" blockAlign="center">
        <Checkbox
          label="Select all on this page"
          labelHidden={count !== 0}
          disabled={owners.length === 0}
          checked={here > 0 && (here === owners.length || "indeterminate")}
          onChange={() => {
            selection.set(owners, here < owners.length);
          }}
        />
        <div role="status">
          <Text as="span" fontWeight="semibold">
            {count !== 0 && status + (elsewhere > 0 ? ` (${elsewhere} not on this page)` : "")}
          </Text>
        </div>
        {maySelectAll && !isAll && count !== 0 && (
          <Button variant="plain" onClick={selection.selectAll}>
            {total === null ? "Select all that match" : `Select all ${total.toLocaleString("en")}`}
          </Button>
        )}
        {count !== 0 && (
          <Button variant="plain" onClick={selection.clear}>
            Clear selection
          </Button>
        )}
      </InlineStack>
      {count !== 0 && (
        <InlineStack gap="200">
          <Button url={gridPath}>Edit selected</Button>
          {(offers.length > 0 ? [false, true] : []).map((isRemoving) => (
            <Button
              key={String(isRemoving)}
              onClick={() => {
                onAct(isRemoving);
              }}
            >
              {isRemoving ? "Remove content" : "Add content"}
            </Button>
          ))}
        </InlineStack>
      )}
    </div>
  );
}
