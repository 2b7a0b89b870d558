import { Badge, BlockStack, Button, Checkbox, InlineError, InlineStack, Text } from "@shopify/polaris";
import { memo, useState, type ReactElement } from "react";
import { own } from "~/model/base/json";
import { countOwners } from "~/model/base/resource";
import { findFieldType } from "~/model/field-types";
import type { GroupDetails } from "../adoption-page.server";
import { asColumn, isInRows, type DraftField, type DraftSection } from "../draft";
import { fieldFor, hasTrait } from "../values/fit";
import type { Form } from "../values/tally";
import { FieldControls } from "./field-controls";
import { Disagreements, SampleValues } from "./sample-values";

interface Props {
  field: DraftField;
  sections: DraftSection[];
  details: GroupDetails;
  /** The forms of the values that it can't read. */
  misfits: Form[];
  titles: Record<string, string>;
  /** What its section's other fields are, where it has any that are adopted. */
  siblings: "public" | "private" | undefined;
  error: string | undefined;
  onChange: (name: string, patch: Partial<DraftField>) => void;
}

function PrivacyChoice({ field, siblings, onChange }: Props): ReactElement | null {
  if (field.section !== null && siblings !== "public") return null;
  const isAlone = field.section === null;
  return (
    <Checkbox
      label={isAlone ? "Public" : "Keep this field private"}
      checked={field.isPublic === isAlone}
      onChange={(isOn) => {
        onChange(field.name, { isPublic: isOn === isAlone });
      }}
    />
  );
}

export const FoundField = memo(function FoundField(props: Props): ReactElement {
  const { field, sections, details, misfits, titles, siblings, error } = props;
  const [isOpen, setOpen] = useState(false);
  const { name, label, isIncluded } = field;
  const [values, doubts = []] = [own(details.values, name), own(details.doubts, name)];
  const definition = fieldFor(values, asColumn(field, sections));
  const isColumn = isInRows(field, sections);
  const onChange = (patch: Partial<DraftField>): void => {
    props.onChange(name, patch);
  };
  const facts = [
    `${definition.rules.anyFile ? "File" : (findFieldType(field.type)?.label ?? field.type)}${definition.rules.multiple ? ", several" : ""}${field.repeatable && !isColumn ? ", a list" : ""}`,
    !values ? "Nothing stored yet" : details.scope && `On ${countOwners(values.count, details.scope)}`,
  ];
  return (
    <li className="item found-field">
      <div className="item-body" role="group" aria-label={name}>
        <BlockStack gap="100">
          <InlineStack align="space-between" blockAlign="center" gap="200">
            <InlineStack gap="200" blockAlign="center">
              <Checkbox
                label={
                  <Text as="span" fontWeight="semibold">
                    {label || name}
                  </Text>
                }
                checked={isIncluded}
                onChange={(isOn) => {
                  onChange({ isIncluded: isOn });
                }}
              />
              {isIncluded && doubts.length + misfits.length > 0 && <Badge tone="attention">Needs a look</Badge>}
            </InlineStack>
            {isIncluded && (
              <InlineStack gap="400" blockAlign="center">
                {!details.scope?.isPrivate && <PrivacyChoice {...props} />}
                <Button
                  variant="plain"
                  disclosure={isOpen ? "up" : "down"}
                  ariaExpanded={isOpen}
                  accessibilityLabel={`Change ${label}`}
                  onClick={() => {
                    setOpen(!isOpen);
                  }}
                >
                  Change
                </Button>
              </InlineStack>
            )}
          </InlineStack>
          <div className="item-note">
            {facts.filter(Boolean).join(" · ")} · <code>{name}</code>
          </div>
          {values && <SampleValues forms={values.forms.filter((form) => !misfits.includes(form))} field={definition} />}
          {isIncluded && misfits.length > 0 && (
            <Disagreements forms={misfits} scope={details.scope} titles={titles} isColumn={isColumn} />
          )}
          {isIncluded && hasTrait(values, "embed") && (
            <div className="item-note">It holds scripts, style blocks or embedded pages. They stay as they are.</div>
          )}
          {(isIncluded ? doubts : []).map((doubt) => (
            <Text key={doubt} as="p" tone="caution">
              {doubt}
            </Text>
          ))}
          {!isIncluded && (
            <Text as="p" tone="caution">
              Left out. {own(details.reasons, name)}{" "}
              {isColumn &&
                siblings &&
                "If you move or delete this section's rows here, its values stay behind, beside the wrong rows."}
            </Text>
          )}
          {isIncluded && (isOpen || error) && <FieldControls {...{ field, sections, onChange }} />}
          {error && <InlineError fieldID={name} message={error} />}
        </BlockStack>
      </div>
    </li>
  );
});
