import { BlockStack, Card, Checkbox, Select, Text } from "@shopify/polaris";
import { lazy, memo, Suspense, useEffect, useMemo, useState, type ReactElement } from "react";
import { guessLayout, LAYOUTS, type Layout } from "~/model/content/public/layout";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import type { Content } from "~/model/content/values/tables";
import type { Display } from "./use-display";

const DraftPreview = lazy(() => import("./draft-preview"));
const MAX_ROWS = 12;
const LABELS: Record<Layout, string> = {
  badges: "Badges",
  cards: "Cards",
  accordion: "Accordion",
  table: "Table",
  plain: "Plain",
};

interface ChoiceProps {
  global: GlobalDefinition;
  display: Display;
  disabled: boolean;
  onChange: (display: Display) => void;
}

const DisplayChoice = memo(function DisplayChoice({ global, display, disabled, onChange }: ChoiceProps): ReactElement {
  return (
    <>
      <Select
        label="Layout"
        disabled={disabled}
        options={[
          { value: "", label: `Automatic (${LABELS[guessLayout(global)]})` },
          ...LAYOUTS.map((value) => ({ value, label: LABELS[value] })),
        ]}
        value={display.layout ?? ""}
        onChange={(value) => {
          onChange({ ...display, layout: LAYOUTS.find((layout) => layout === value) ?? null });
        }}
      />
      <Checkbox
        label="Open from a link, in a pop-up"
        disabled={disabled}
        checked={display.dialog}
        onChange={(dialog) => {
          onChange({ ...display, dialog });
        }}
      />
    </>
  );
});

export function PreviewCard({ draft, ...choice }: ChoiceProps & { draft: Content }): ReactElement {
  const { global, display } = choice;
  const shown = useMemo(
    () => ({ ...global, layout: display.layout ?? undefined, dialog: display.dialog }),
    [global, display],
  );
  // The renderers load after the page can be used.
  const [isMounted, setMounted] = useState(false);
  useEffect(() => {
    setMounted(true);
  }, []);
  const placeholder = <div className="block-frame" />;
  const cut = Object.values(draft).some(({ length }) => length > MAX_ROWS) ? `The first ${MAX_ROWS} rows. ` : "";
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Preview
        </Text>
        {isMounted ? (
          <Suspense fallback={placeholder}>
            <DraftPreview global={shown} draft={draft} maxRows={MAX_ROWS} />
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
