import { Button, ButtonGroup, Checkbox, InlineStack, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import { ListCard } from "~/ui/lists/list-card";
import { Advanced } from "~/ui/page/advanced";
import type { DraftField, DraftSection } from "../draft";

interface Props {
  section: DraftSection;
  /** Those of its fields that are to be adopted. */
  adopted: DraftField[];
  /** Where Accentuate's settings don't list it: the theme's loop that walks it, or null for a guess. */
  evidence: string | null | undefined;
  hasRowKeys: boolean;
  error: string | undefined;
  onChange: (patch: Partial<DraftSection>) => void;
  /** Nothing where it can only be private. */
  onPublish: ((isPublic: boolean) => void) | undefined;
  /** Its fields, as `li` elements. */
  children: ReactElement[];
}

function noteFor(adopted: DraftField[]): string {
  const exceptions = adopted.filter(({ isPublic }) => !isPublic).map(({ label }) => label);
  if (adopted.length === 0) return "Left out, since none of its fields is adopted.";
  if (exceptions.length === adopted.length) return "Private: the app's theme blocks won't show it.";
  return exceptions.length > 0 ? `Public, except for ${exceptions.join(", ")}.` : "Public: anyone can read it.";
}

function whyTogether(loop: string | null): string {
  return loop
    ? `Your theme shows these lists row by row (${loop}). `
    : "These lists line up, so they look like the rows of one section. ";
}

export function FoundSection({
  section,
  adopted,
  evidence,
  hasRowKeys,
  error,
  onChange,
  onPublish,
  children,
}: Props): ReactElement | null {
  if (children.length === 0) return null;
  const { name, label, repeatable, sticky } = section;
  const isPublic = adopted.some((field) => field.isPublic);
  const choice = onPublish && (
    <ButtonGroup variant="segmented">
      {[true, false].map((value) => (
        <Button
          key={String(value)}
          pressed={isPublic === value}
          onClick={() => {
            onPublish(value);
          }}
        >
          {value ? "Public" : "Private"}
        </Button>
      ))}
    </ButtonGroup>
  );
  return (
    <section aria-label={`Section ${name}`}>
      <ListCard
        title={`Section: ${label || name}`}
        note={`${evidence === undefined ? "" : whyTogether(evidence)}${noteFor(adopted)}`}
        action={adopted.length > 0 && choice}
      >
        {adopted.length > 0 && (
          <li className="item">
            <div className="item-body">
              <Advanced label="Change this section" hasError={error !== undefined}>
                <TextField
                  label="Label"
                  autoComplete="off"
                  value={label}
                  error={error}
                  onChange={(text) => {
                    onChange({ label: text });
                  }}
                />
                <InlineStack gap="400">
                  <Checkbox
                    label="Repeatable"
                    checked={repeatable}
                    onChange={(isOn) => {
                      onChange({ repeatable: isOn });
                    }}
                  />
                  {repeatable && hasRowKeys && (
                    <Checkbox
                      label="Sticky references"
                      checked={sticky}
                      onChange={(isOn) => {
                        onChange({ sticky: isOn });
                      }}
                    />
                  )}
                </InlineStack>
              </Advanced>
            </div>
          </li>
        )}
        {children}
      </ListCard>
    </section>
  );
}
