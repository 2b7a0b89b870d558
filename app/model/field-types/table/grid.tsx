import { Button, InlineError, InlineStack } from "@shopify/polaris";
import { PlusIcon, XIcon } from "@shopify/polaris-icons";
import { useEffect, useId, useRef, useState, type ClipboardEvent, type KeyboardEvent, type ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { clipboardOf, MARKDOWN_NOT_LOADED } from "../shared/clipboard";
import { PasteNotice } from "../shared/paste-notice";
import { linesOf } from "./lines";
import { parseClipboard, pasteInto, type Spot } from "./paste";
import type { ReadTable } from "./read-text-table";
import { MAX_COLUMNS, MAX_ROWS } from "./type";

// For browsers that can't size a cell to its text.
const CHARACTERS_PER_LINE = 16;

export default function TableGrid({ value, onChange, disabled }: InputProps): ReactElement {
  const lines = linesOf(value);
  const width = lines[0]?.length ?? 0;
  const id = useId();
  const [refusal, setRefusal] = useState<string>();
  const [dropped, setDropped] = useState<string[]>([]);
  /** The table as it was before a paste, until the next edit. */
  const [beforePaste, setBeforePaste] = useState<string[][]>();
  const update = ([header = [], ...rows]: string[][]): void => {
    setRefusal(undefined);
    setBeforePaste(undefined);
    onChange({ header, rows });
  };
  const place = ({ lines: cells, dropped: lost }: ReadTable, at: Spot, box: HTMLTextAreaElement): void => {
    // One row or one column goes where it is pasted. A whole table takes this one's place.
    const isTable = cells.length > 1 && cells.some(({ length }) => length > 1);
    const spot = isTable ? { line: 0, column: 0 } : at;
    const fits =
      spot.line + cells.length <= MAX_ROWS + 1 && cells.every(({ length }) => spot.column + length <= MAX_COLUMNS);
    if (!fits) {
      setRefusal(`Nothing was pasted: a table holds at most ${MAX_COLUMNS} columns and ${MAX_ROWS} rows.`);
      return;
    }
    const [only, ...others] = cells.flat();
    const { value: old, selectionStart, selectionEnd } = box;
    const pasted =
      others.length > 0 ? cells : [[old.slice(0, selectionStart) + (only ?? "") + old.slice(selectionEnd)]];
    update(pasteInto(isTable ? [] : lines, pasted, spot));
    setBeforePaste(lines);
    setDropped(lost);
  };
  // A paste that had to wait goes into the table as it is by then.
  const latestPlace = useRef(place);
  useEffect(() => {
    latestPlace.current = place;
  });
  const paste = (event: ClipboardEvent<HTMLTextAreaElement>, at: Spot): void => {
    const { currentTarget: box, clipboardData } = event;
    const reading = parseClipboard(clipboardOf(clipboardData));
    if (!reading) return;
    event.preventDefault();
    Promise.resolve(reading).then(
      (read) => {
        latestPlace.current(read, at, box);
      },
      () => {
        setRefusal(MARKDOWN_NOT_LOADED);
      },
    );
  };
  const undoPaste = (before: string[][]): void => {
    update(before);
    setDropped([]);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter") event.preventDefault();
    if (!beforePaste || event.key !== "z" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    undoPaste(beforePaste);
  };
  const button = (label: string, isPossible: boolean, next: () => string[][], text?: string): ReactElement => (
    <Button
      {...(text ? { icon: PlusIcon } : { icon: XIcon, variant: "tertiary" })}
      accessibilityLabel={label}
      disabled={disabled || !isPossible}
      onClick={() => {
        update(next());
      }}
    >
      {text}
    </Button>
  );

  return (
    <>
      <div className="grid-frame" onKeyDown={onKeyDown}>
        <table className="grid">
          <tbody>
            {lines.map((cells, line) => (
              <tr key={line}>
                {cells.map((cell, column) => (
                  <td key={column}>
                    <textarea
                      rows={Math.ceil(cell.length / CHARACTERS_PER_LINE) || 1}
                      aria-label={`${line === 0 ? "Heading" : `Row ${line}`}, column ${column + 1}`}
                      placeholder={line === 0 ? "Heading" : undefined}
                      disabled={disabled}
                      value={cell}
                      onChange={({ target }) => {
                        update(pasteInto(lines, [[target.value]], { line, column }));
                      }}
                      onPaste={(event) => {
                        paste(event, { line, column });
                      }}
                    />
                  </td>
                ))}
                <td>{line > 0 && button(`Remove table row ${line}`, true, () => lines.toSpliced(line, 1))}</td>
              </tr>
            ))}
            <tr>
              {lines[0]?.map((_heading, column) => (
                <td key={column}>
                  {button(`Remove column ${column + 1}`, width > 1, () =>
                    lines.map((cells) => cells.toSpliced(column, 1)),
                  )}
                </td>
              ))}
            </tr>
          </tbody>
        </table>
      </div>
      <InlineStack gap="200" blockAlign="center">
        {button(
          "Add table row",
          lines.length <= MAX_ROWS,
          () => pasteInto(lines, [[""]], { line: lines.length, column: 0 }),
          "Table row",
        )}
        {button(
          "Add column",
          width < MAX_COLUMNS,
          () => pasteInto(lines, [[""]], { line: 0, column: width }),
          "Column",
        )}
        {beforePaste && (
          <Button
            onClick={() => {
              undoPaste(beforePaste);
            }}
          >
            Undo paste
          </Button>
        )}
      </InlineStack>
      {refusal && <InlineError fieldID={id} message={refusal} />}
      <PasteNotice
        holder="A table"
        dropped={dropped}
        onDismiss={() => {
          setDropped([]);
        }}
      />
    </>
  );
}
