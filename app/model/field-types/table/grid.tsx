import { Button, InlineError, InlineStack, Text } from "@shopify/polaris";
import { PlusIcon, XIcon } from "@shopify/polaris-icons";
import { useId, useState, type ClipboardEvent, type ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { linesOf } from "./lines";
import { parseClipboard, pasteInto, type Spot } from "./paste";
import { MAX_COLUMNS, MAX_ROWS } from "./type";

export default function TableGrid({ value, onChange, disabled }: InputProps): ReactElement {
  const lines = linesOf(value);
  const width = lines[0]?.length ?? 0;
  const id = useId();
  const [refusal, setRefusal] = useState<string>();
  const update = ([header = [], ...rows]: string[][]): void => {
    setRefusal(undefined);
    onChange({ header, rows });
  };
  const paste = (event: ClipboardEvent, spot: Spot): void => {
    const cells = parseClipboard(event.clipboardData.getData("text/plain"));
    if (!cells) return;
    event.preventDefault();
    const fits =
      spot.line + cells.length <= MAX_ROWS + 1 && cells.every(({ length }) => spot.column + length <= MAX_COLUMNS);
    if (fits) update(pasteInto(lines, cells, spot));
    else setRefusal(`Nothing was pasted: a table holds at most ${MAX_COLUMNS} columns and ${MAX_ROWS} rows.`);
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
      <div className="grid-frame">
        <table className="grid">
          <tbody>
            {lines.map((cells, line) => (
              <tr key={line}>
                {cells.map((cell, column) => (
                  <td key={column}>
                    <input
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
        <Text as="p" tone="subdued">
          Or paste cells from a spreadsheet.
        </Text>
      </InlineStack>
      {refusal && <InlineError fieldID={id} message={refusal} />}
    </>
  );
}
