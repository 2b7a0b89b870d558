import { BlockStack, Card, Select, Text } from "@shopify/polaris";
import { lazy, memo, Suspense, useEffect, useMemo, useState, type ReactElement } from "react";
import { countryFieldInSection } from "~/model/content/public/countries";
import { withDisplay } from "~/model/content/definitions/layout";
import type { Content } from "~/model/content/values/tables";
import { countryOptions } from "~/model/field-types/countries/names";
import { DisplayChoice, type DisplayChoiceProps } from "./display-choice";

const DraftPreview = lazy(() => import("./draft-preview"));
const MAX_ROWS = 12;

const CountryChoice = memo(function CountryChoice(props: {
  value: string;
  onChange: (country: string) => void;
}): ReactElement {
  const options = [
    { value: "", label: "All countries (every row)" },
    ...countryOptions().map(({ value, label }) => ({ value, label })),
  ];
  return (
    <Select
      label="Preview for shoppers in"
      helpText="Shoppers see every row that is for their country."
      options={options}
      {...props}
    />
  );
});

export function PreviewCard({ draft, ...choice }: DisplayChoiceProps & { draft: Content }): ReactElement {
  const { global, display } = choice;
  const shown = useMemo(() => withDisplay(global, display), [global, display]);
  const [country, setCountry] = useState("");
  // The renderers load after the page can be used.
  const [isMounted, setMounted] = useState(false);
  useEffect(() => {
    setMounted(true);
  }, []);
  const placeholder = <div className="block-frame" />;
  const hasCountries = countryFieldInSection(global) !== undefined;
  const cut = Object.values(draft).some(({ length }) => length > MAX_ROWS) ? `At most ${MAX_ROWS} rows. ` : "";
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Preview
        </Text>
        {isMounted && hasCountries && <CountryChoice value={country} onChange={setCountry} />}
        {isMounted ? (
          <Suspense fallback={placeholder}>
            <DraftPreview global={shown} draft={draft} maxRows={MAX_ROWS} country={country} />
          </Suspense>
        ) : (
          placeholder
        )}
        <Text as="p" tone="subdued">
          {global.private
            ? "This is private, so shoppers don't see it."
            : `${cut}Your store uses its own fonts and colors.`}
        </Text>
        <DisplayChoice {...choice} />
      </BlockStack>
    </Card>
  );
}
