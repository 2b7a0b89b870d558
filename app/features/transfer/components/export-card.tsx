import { Banner, BlockStack, Card, Checkbox, ChoiceList, InlineStack, Select, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { DownloadButton } from "~/ui/buttons/download-button";
import { ListSelect } from "~/ui/lists/list-select";
import type { TransferPage } from "../transfer-pages.server";

const FORMATS = [
  { value: "xlsx", label: "Excel (XLSX)", helpText: "Also for Google Sheets. Text stays exactly as it is." },
  { value: "csv", label: "CSV" },
];

const HELP: Record<string, string> = {
  globals: "A row for each value of the fields outside repeatable sections.",
  section: "A column for each field. Leave _key as it is, and leave it blank to add a row.",
  values: "A row for each ID or handle, and a column for each field. Shared content has columns too.",
  references: "A row for each ID or handle, with cells such as “Organic | Vegan”.",
  translations:
    "A row for each text, with the original beside it. Fill in the column Translation, and import the file.",
  metaobject: "A row for each entry, matched by its handle.",
  reviews: "A row for each review. Leave Handle as it is. Set Status to Active to publish one, or to Draft.",
  setup: "Every definition and value, in one file. Keep it as a backup, or import it in another store.",
};

export function ExportCard({ targets, chosen, languages, isEmpty }: TransferPage): ReactElement {
  const [target, setTarget] = useState(chosen);
  const [[format = "xlsx"], setFormat] = useState<string[]>(["xlsx"]);
  const [withReferences, setWithReferences] = useState(true);
  const [locale, setLocale] = useState(languages[0]?.value ?? "");
  const [isOnlyOpen, setOnlyOpen] = useState(false);
  const translating = target === "translations" && { locale, missing: String(isOnlyOpen) };
  const isSetup = target === "setup";
  const { liveSchedules: live = [], isTranslatable } = targets.find(({ value }) => value === target) ?? {};
  const [ownLocale, setOwnLocale] = useState("");
  const inLanguage = isTranslatable && ownLocale !== "" && { locale: ownLocale };
  const query = new URLSearchParams(
    isSetup ? { target, references: String(withReferences) } : { target, format, ...translating, ...inLanguage },
  );
  const groups = [...new Set(targets.map(({ group }) => group))].map((title) => ({
    title,
    options: targets
      .filter(({ group }) => group === title)
      .map((option) => ({ value: option.value, label: option.label })),
  }));
  return (
    <Card>
      <BlockStack gap="300">
        <Text as="h2" variant="headingSm">
          Export
        </Text>
        <ListSelect
          label="What to export"
          options={groups}
          value={target}
          onChange={setTarget}
          helpText={HELP[target.split(":")[0] ?? ""]}
        />
        {live.length > 0 && (
          <Banner tone="warning">
            The file will hold what shoppers see now, with the changes of{" "}
            {new Intl.ListFormat("en").format(live.map((label) => `the schedule “${label}”`))}. If you import it after
            the end, those changes come back for good. To avoid that, export after the end.
          </Banner>
        )}
        {translating && (
          <>
            <Select label="Language" options={languages} value={locale} onChange={setLocale} />
            <Checkbox label="Only what is missing or outdated" checked={isOnlyOpen} onChange={setOnlyOpen} />
          </>
        )}
        {isTranslatable && languages.length > 0 && (
          <Select
            label="Language"
            options={[{ value: "", label: "The originals" }, ...languages]}
            value={ownLocale}
            onChange={setOwnLocale}
          />
        )}
        {isEmpty && isSetup ? (
          <Text as="p" tone="subdued">
            This store has no fields yet. Add some under Content, or import another store's set-up.
          </Text>
        ) : (
          <>
            {isSetup ? (
              <Checkbox
                label="Include what each product has"
                helpText="Its own values, and which shared content it shows. Products and the rest are named by their handles."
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
