import { BlockStack, Card, InlineGrid, Select } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { AdminPage } from "~/ui/admin-page";
import type { TransferPage } from "../transfer-pages.server";
import { ExportCard } from "./export-card";
import { ImportCard } from "./import-card";

const HELP: Record<string, string> = {
  globals: "A row for each value of the fields outside repeatable sections.",
  section: "A column for each field. Leave _key as it is, and leave it blank to add a row.",
  references:
    "A row for each ID or handle, with cells such as “Organic | Vegan”. Sheets from Matrixify, Accentuate and Shopify work too.",
  metaobject: "A row for each entry, matched by its handle.",
  setup: "Every definition and value, in one file. Keep it as a backup, or import it in another store.",
};

export function Transfer({ targets, chosen, isEmpty, readOnly }: TransferPage): ReactElement {
  const [value, setValue] = useState(chosen);
  const target = targets.find((option) => option.value === value);
  const groups = [...new Set(targets.map(({ group }) => group))].map((title) => ({
    title,
    options: targets
      .filter(({ group }) => group === title)
      .map((option) => ({ value: option.value, label: option.label })),
  }));
  return (
    <AdminPage
      title="Import and export"
      subtitle="Edit in Excel or Google Sheets, or copy a set-up to another store"
      readOnly={readOnly}
    >
      {!readOnly && target && (
        <BlockStack gap="400">
          <Card>
            <Select
              label="What to import or export"
              options={groups}
              value={value}
              onChange={setValue}
              helpText={HELP[value.split(":")[0] ?? ""]}
            />
          </Card>
          <InlineGrid gap="400" columns={{ xs: 1, md: ["oneThird", "twoThirds"] }} alignItems="start">
            <ExportCard target={value} hasNothing={isEmpty && value === "setup"} />
            <ImportCard key={value} target={target} />
          </InlineGrid>
        </BlockStack>
      )}
    </AdminPage>
  );
}
