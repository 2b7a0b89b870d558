import { Button, InlineGrid, InlineStack, Select, TextField } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { CODE_PAGES } from "~/model/base/transfer";

/** By their names in the API. Empty leaves it to the file. */
export type Options = Record<"mode" | "sheet" | "encoding" | "decimal_mark" | "date_order", string>;

const CHOICES = [
  { name: "date_order", label: "Date order", values: { dmy: "Day first: 31/12/2026", mdy: "Month first: 12/31/2026" } },
  { name: "decimal_mark", label: "Decimal mark", values: { dot: "Dot: 1,234.5", comma: "Comma: 1.234,5" } },
  { name: "encoding", label: "Encoding", values: CODE_PAGES },
] as const;

interface Props {
  options: Options;
  onChange: (options: Options) => void;
  /** The file couldn't be read without one of them. */
  isNeeded: boolean;
}

export function ReadingOptions({ options, onChange, isNeeded }: Props): ReactElement {
  const [isOpen, setOpen] = useState(false);
  if (isNeeded && !isOpen) setOpen(true);
  if (!isOpen)
    return (
      <InlineStack>
        <Button
          variant="plain"
          disclosure
          onClick={() => {
            setOpen(true);
          }}
        >
          Dates, decimals, encoding and sheet
        </Button>
      </InlineStack>
    );
  return (
    <InlineGrid gap="300" columns={{ xs: 1, sm: 2 }}>
      {CHOICES.map(({ name, label, values }) => (
        <Select
          key={name}
          label={label}
          options={[["", "Tell from the file"], ...Object.entries<string>(values)].map(([value = "", text = ""]) => ({
            value,
            label: text,
          }))}
          value={options[name]}
          onChange={(value) => {
            onChange({ ...options, [name]: value });
          }}
        />
      ))}
      <TextField
        label="Sheet"
        placeholder="Tell from the file"
        autoComplete="off"
        value={options.sheet}
        onChange={(sheet) => {
          onChange({ ...options, sheet });
        }}
      />
    </InlineGrid>
  );
}
