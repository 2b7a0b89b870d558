import { arrayMove } from "@dnd-kit/sortable";
import { BlockStack, Button, Card, InlineError, InlineStack, Text } from "@shopify/polaris";
import { EditIcon, XIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement } from "react";
import type { Json } from "~/model/base/json";
import type { ReferenceView } from "~/model/content/references/describe-reference";
import { picksFirst, referenceId, referenceKey, ruleOf } from "~/model/content/references/references";
import { allowsTarget, type ReferenceField } from "~/model/content/definitions/schema";
import type { TargetGroup } from "~/model/content/references/targets";
import { IconButton } from "~/ui/buttons/icon-button";
import { SortableItem, SortableList } from "~/ui/lists/sortable-list";
import { StoredText } from "~/ui/display/stored-text";
import { ReferencePreview } from "./reference-preview";
import { ReferencePicker } from "./reference-picker";
import { withoutPosition } from "~/model/content/values/tables";

interface Props {
  field: ReferenceField;
  references: Json[];
  /** Those that the owner has, where it is one owner's list. */
  saved?: Json[];
  groups: TargetGroup[];
  describe: (reference: Json) => ReferenceView;
  unreadable: string | undefined;
  error: string | undefined;
  disabled: boolean;
  isExcluded: boolean;
  /** A sentence for each section of which it has all rows but some. */
  leftOut?: string[];
  onChange: (references: Json[]) => void;
}

/** Other writers may have stored the same reference twice. */
function distinctIds(references: Json[]): string[] {
  const ids = references.map(referenceId);
  return ids.map((id, index) => (ids.indexOf(id) === index ? id : `${id} ${index}`));
}

function pathTo({ global, table, index }: NonNullable<ReferenceView["place"]>): string {
  return `/app/globals/${global}${index === undefined ? "" : `?row=${table ?? global}/${index + 1}`}`;
}

export function ReferenceList({
  field,
  references,
  saved = [],
  groups,
  describe,
  unreadable,
  error,
  disabled,
  isExcluded,
  leftOut = [],
  onChange,
}: Props): ReactElement {
  const [isPicking, setPicking] = useState(false);
  const ids = distinctIds(references);
  const savedIds = new Set(distinctIds(saved));
  // Rules decide the order of what they give, and put it after the picks.
  const lastPick = references.findLastIndex((reference) => !ruleOf(reference));
  const note =
    (isExcluded && "This field no longer applies here. Shoppers still see these until you remove them.") ||
    field.helpText ||
    (references.length === 0 && unreadable === undefined && "Nothing selected.");
  return (
    <Card padding="0">
      <div className="card-header">
        <BlockStack gap="200">
          <InlineStack align="space-between" blockAlign="center" gap="200">
            <Text as="h2" variant="headingSm">
              {field.label}
            </Text>
            <Button
              disabled={disabled || isExcluded}
              accessibilityLabel={`Select content for ${field.label}`}
              onClick={() => {
                setPicking(true);
              }}
            >
              Select content
            </Button>
          </InlineStack>
          {[...(note ? [note] : []), ...leftOut].map((line) => (
            <Text key={line} as="p" tone="subdued" breakWord>
              {line}
            </Text>
          ))}
          {unreadable !== undefined && (
            <>
              <Text as="p" tone="caution">
                Another app has stored something here that can't be read. It stays as it is unless you select content.
              </Text>
              <StoredText text={unreadable} />
            </>
          )}
          {error && <InlineError fieldID={referenceKey(field)} message={error} />}
        </BlockStack>
      </div>
      <SortableList
        label={field.label}
        ids={ids}
        onMove={(from, to) => {
          onChange(arrayMove(references, from, Math.min(to, lastPick)));
        }}
      >
        {references
          .map(describe)
          .map((view) => ({ ...view, label: withoutPosition(view.label) }))
          .map((view, index) => (
            <SortableItem
              key={ids[index]}
              id={ids[index] ?? ""}
              label={view.label}
              isFixed={disabled || lastPick < 1 || Boolean(ruleOf(references[index] ?? null))}
            >
              <div className="item-heading">
                <ReferencePreview
                  {...view}
                  label={view.label.replace(`${field.label} · `, "")}
                  isSaved={savedIds.has(ids[index] ?? "")}
                />
                {view.place && <IconButton icon={EditIcon} label={`Edit ${view.label}`} url={pathTo(view.place)} />}
                {!disabled && (
                  <IconButton
                    icon={XIcon}
                    label={`Remove ${view.label}`}
                    onClick={() => {
                      onChange(references.toSpliced(index, 1));
                    }}
                  />
                )}
              </div>
            </SortableItem>
          ))}
      </SortableList>
      {references.some(ruleOf) && (
        <p className="card-footer item-note">
          Removing what a rule gives makes this product an exception to that rule.
        </p>
      )}
      {isPicking && (
        <ReferencePicker
          field={field}
          references={references}
          groups={groups.filter(({ name }) => allowsTarget(field, name))}
          onPick={(picked) => {
            onChange(picksFirst(picked));
            setPicking(false);
          }}
          onClose={() => {
            setPicking(false);
          }}
        />
      )}
    </Card>
  );
}
