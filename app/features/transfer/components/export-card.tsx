import { BlockStack, Card, Checkbox, ChoiceList, InlineStack, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { DownloadButton } from "~/ui/download-button";

const FORMATS = [
  { value: "xlsx", label: "Excel (XLSX)", helpText: "Also for Google Sheets. Text stays exactly as it is." },
  { value: "csv", label: "CSV" },
];

export function ExportCard({ target, hasNothing }: { target: string; hasNothing: boolean }): ReactElement {
  const [[format = "xlsx"], setFormat] = useState<string[]>(["xlsx"]);
  const [withReferences, setWithReferences] = useState(true);
  const isSetup = target === "setup";
  const query = new URLSearchParams(isSetup ? { target, references: String(withReferences) } : { target, format });
  return (
    <Card>
      <BlockStack gap="300">
        <Text as="h2" variant="headingSm">
          Export
        </Text>
        {hasNothing ? (
          <Text as="p" tone="subdued">
            This store has no fields yet. Add some under Global content, or import another store's set-up.
          </Text>
        ) : (
          <>
            {isSetup ? (
              <Checkbox
                label="Include references"
                helpText="Products and the rest are named by their handles."
                checked={withReferences}
                onChange={setWithReferences}
              />
            ) : (
              <ChoiceList title="Format" titleHidden choices={FORMATS} selected={[format]} onChange={setFormat} />
            )}
            <InlineStack>
              <DownloadButton path={`exports?${query}`}>Export</DownloadButton>
            </InlineStack>
          </>
        )}
      </BlockStack>
    </Card>
  );
}
