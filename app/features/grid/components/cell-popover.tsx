import { Banner, Button, InlineStack, Spinner, TrapFocus } from "@shopify/polaris";
import { dequal } from "dequal";
import {
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type MutableRefObject,
  type ReactElement,
} from "react";
import { RowsEditor } from "~/features/content/components/rows-editor";
import { SingleValueInput } from "~/features/content/components/single-value-editor";
import { InputServicesProvider } from "~/features/pickers/components/input-services-provider";
import { ReferencePicker } from "~/features/references/components/reference-picker";
import { own, type Json } from "~/model/base/json";
import type { Syntax } from "~/model/base/metafield";
import { picksFirst } from "~/model/content/references/references";
import { callAction, failureMessage } from "~/ui/actions/call-action";
import { useStable } from "~/ui/actions/use-stable";
import { focusInputIn } from "~/ui/editor/focus-input";
import type { checkCells, openCell, OpenCell } from "../cells.server";
import type { Entry } from "../drafts";
import type { GridColumn } from "../grid";
import type { GridPage } from "../grid-pages.server";
import { cellOf, type Content, type Row, type Table } from "~/model/content/values/tables";

/** Ends the edit that is under way, and says whether it could. */
export type Finish = () => Promise<boolean>;

export interface PopoverProps extends Pick<GridPage, "source" | "shop" | "syntax"> {
  title: string;
  column: GridColumn;
  owner: string;
  typed: Entry | undefined;
  /** The cell's. */
  anchor: DOMRect;
  finish: MutableRefObject<Finish | undefined>;
  onInput: () => void;
  /** Given nothing where the cell stays as it is. */
  onClose: (entry?: Entry) => void;
}

const WIDTH = 520;
const HEIGHT = 440;
const MARGIN = 8;
const NO_ERRORS = {};

function placeBy({ left, bottom }: DOMRect): CSSProperties {
  const width = Math.min(WIDTH, innerWidth - 2 * MARGIN);
  const top = Math.max(MARGIN, Math.min(bottom, innerHeight - HEIGHT - MARGIN));
  return {
    width,
    top,
    left: Math.max(MARGIN, Math.min(left, innerWidth - width - MARGIN)),
    maxHeight: innerHeight - top - MARGIN,
  };
}

function Inputs({
  table,
  rows,
  syntax,
  onChange,
}: {
  table: Table;
  rows: Row[];
  syntax: Syntax;
  onChange: (update: (rows: Row[]) => Row[]) => void;
}): ReactElement {
  const edit = useStable((update: (content: Content) => Content) => {
    onChange((old) => own(update({ [table.name]: old }), table.name) ?? []);
  });
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => focusInputIn(() => element.current), []);
  const Editor = table.repeatable ? RowsEditor : SingleValueInput;
  return (
    <div ref={element}>
      <Editor {...{ table, rows, edit, syntax }} errors={NO_ERRORS} disabled={false} />
    </div>
  );
}

/** A cell's usual input. What it gives is checked before the popover closes. */
export default function CellPopover({
  source,
  shop,
  syntax,
  title,
  column,
  owner,
  typed,
  anchor,
  finish,
  onInput,
  onClose,
}: PopoverProps): ReactElement {
  const [opened, setOpened] = useState<OpenCell>();
  const [edited, setEdited] = useState<Row[]>();
  const [error, setError] = useState<string>();
  const [isChecking, setChecking] = useState(false);
  const [request] = useState({ source, column: column.id, owner, typed });
  useEffect(() => {
    void callAction<typeof openCell>("open-cell", request).then((outcome) => {
      if (outcome.status === "saved") setOpened(outcome.result);
      else setError(failureMessage(outcome));
    });
  }, [request]);

  // What is in the popover now, for a check that is answered later. It is null once the popover has closed.
  const latest = useRef<Row[] | undefined | null>();
  useLayoutEffect(() => {
    latest.current = edited;
    return () => {
      latest.current = null;
    };
  }, [edited]);
  const take = async (input: Json): Promise<boolean> => {
    setChecking(true);
    const outcome = await callAction<typeof checkCells>("check-cells", {
      source,
      cells: [{ column: column.id, text: "-", input }],
    });
    const [checked = { error: failureMessage(outcome) ?? "" }] = outcome.status === "saved" ? outcome.result : [];
    setChecking(false);
    if (!dequal(latest.current, edited)) return latest.current === null;
    if ("error" in checked) setError(checked.error);
    else onClose({ ...checked, input });
    return !("error" in checked);
  };
  const { table, reference } = column;
  const done: Finish = async () => {
    const [field] = table?.fields ?? [];
    if (edited && field && !dequal(edited, opened?.rows))
      return take(table?.repeatable ? (edited as unknown as Json) : cellOf(edited[0], field));
    onClose();
    return true;
  };
  useEffect(() => {
    finish.current = done;
    return () => {
      finish.current = undefined;
    };
  });
  const cancel = (): void => {
    onClose();
  };

  if (reference && opened && !error && !isChecking)
    return (
      <ReferencePicker
        field={{ ...reference, label: column.label }}
        groups={opened.groups}
        references={opened.references}
        onPick={(picked) => {
          if (dequal(picked, opened.references)) cancel();
          else void take(picksFirst(picked));
        }}
        onClose={cancel}
      />
    );
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const target = event.target as HTMLElement;
    // A picker's dialog or an open list has the key to itself.
    if (!event.currentTarget.contains(target) || target.getAttribute("aria-expanded") === "true") return;
    // Escape keeps what was typed, since Ctrl+Z can take it back. A second one gives up what can't be kept.
    if (event.key === "Escape" && error) cancel();
    else if (event.key === "Escape") void done();
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    void done();
  };
  return (
    <>
      <div className="sheet-backdrop" onClick={() => void done()} />
      <TrapFocus>
        <div
          className="sheet-popover"
          role="dialog"
          aria-modal="true"
          aria-label={title}
          tabIndex={-1}
          style={placeBy(anchor)}
          onKeyDownCapture={onKeyDown}
        >
          <p className="item-note one-line">{title}</p>
          {error && <Banner tone="critical">{error}</Banner>}
          {table && opened ? (
            <InputServicesProvider shop={shop} targets={opened.targets}>
              <Inputs
                {...{ table, syntax }}
                rows={edited ?? opened.rows}
                onChange={(update) => {
                  setEdited((old) => update(old ?? opened.rows));
                  setError(undefined);
                  onInput();
                }}
              />
            </InputServicesProvider>
          ) : (
            !error && <Spinner size="small" accessibilityLabel="Loading" />
          )}
          <InlineStack align="end" gap="200">
            <Button onClick={cancel}>Cancel</Button>
            <Button variant="primary" loading={isChecking} disabled={!opened || !table} onClick={() => void done()}>
              Done
            </Button>
          </InlineStack>
        </div>
      </TrapFocus>
    </>
  );
}
