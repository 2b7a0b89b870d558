import { Banner, Text } from "@shopify/polaris";
import { useCallback, type ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import type { FieldErrors } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { ActionRow, ListCard } from "~/ui/lists/list-card";
import type { GroupDetails } from "../adoption-page.server";
import type { DraftField, DraftGroup } from "../draft";
import { disagreeing } from "../review";
import { FoundField } from "./found-field";
import { FoundSection } from "./found-section";

interface Props {
  group: DraftGroup;
  details: GroupDetails;
  titles: Record<string, string>;
  errors: FieldErrors;
  isShown: (field: DraftField) => boolean;
  onChange: (change: (group: DraftGroup) => DraftGroup) => void;
}

function adoptedIn({ fields }: DraftGroup, section: string | null): DraftField[] {
  return fields.filter((field) => field.isIncluded && section !== null && field.section === section);
}

/** A field that joins a section follows that section's choice of public or private. */
function withPatch(group: DraftGroup, name: string, patch: Partial<DraftField>): DraftGroup {
  const field = group.fields.find((candidate) => candidate.name === name);
  const joined = adoptedIn(group, patch.section ?? (patch.isIncluded ? (field?.section ?? null) : null));
  const changed = { ...patch, ...(joined.length > 0 && { isPublic: joined.some(({ isPublic }) => isPublic) }) };
  const isNew = field && patch.section && !group.sections.some((section) => section.name === patch.section);
  return {
    fields: group.fields.map((other) => (other === field ? { ...field, ...changed } : other)),
    sections: isNew
      ? [...group.sections, { name, label: field.label, repeatable: field.repeatable, sticky: false }]
      : group.sections,
  };
}

function PrivacyBanner({
  adopted,
  onPublish,
}: {
  adopted: DraftField[];
  onPublish: (isPublic: boolean) => void;
}): ReactElement {
  const count = adopted.filter(({ isPublic }) => !isPublic).length;
  return (
    <Banner
      title={
        count > 0 ? `${count} of ${countOf(adopted.length, "field")} will be private` : "All of these will be public"
      }
      action={{
        content: count > 0 ? "Make all public" : "Make all private",
        onAction: () => {
          onPublish(count > 0);
        },
      }}
    >
      Your theme shows private and public fields alike, as it does now. Make a field public only if you want the app's
      own theme blocks to show it. Anyone can then read it.
    </Banner>
  );
}

/** The globals, or one scope's fields. */
export function FoundGroup({ group, details, titles, errors, isShown, onChange }: Props): ReactElement {
  const { scope, reasons } = details;
  const errorOf = (name: string): string | undefined => own(errors, scope ? `${scope.name}/${name}` : name);
  const patchField = useCallback(
    (name: string, patch: Partial<DraftField>) => {
      onChange((current) => withPatch(current, name, patch));
    },
    [onChange],
  );
  const publish = (isPublic: boolean, section?: string): void => {
    const fields = group.fields.map((field) =>
      section === undefined || field.section === section ? { ...field, isPublic } : field,
    );
    onChange((current) => ({ ...current, fields }));
  };
  const shown = group.fields.filter((field) => isShown(field) || errorOf(field.name) || errorOf(field.section ?? ""));
  const fieldsIn = (section: string | null): ReactElement[] =>
    shown
      .filter((field) => field.section === section)
      .map((field) => {
        const others = adoptedIn(group, section).filter((other) => other !== field);
        return (
          <FoundField
            key={field.name}
            {...{ field, details, titles }}
            sections={group.sections}
            misfits={disagreeing(field, group, details)}
            siblings={others.length === 0 ? undefined : others.some(({ isPublic }) => isPublic) ? "public" : "private"}
            error={errorOf(field.name)}
            onChange={patchField}
          />
        );
      });
  const adopted = group.fields.filter(({ isIncluded }) => isIncluded);
  const unusable = Object.entries(reasons).filter(([name]) => !group.fields.some((field) => field.name === name));
  return (
    <>
      {adopted.length > 0 && !scope?.isPrivate && <PrivacyBanner adopted={adopted} onPublish={publish} />}
      {shown.length === 0 && group.fields.length > 0 && (
        <Text as="p" tone="subdued" alignment="center">
          No field here matches.
        </Text>
      )}
      {shown.some(({ section }) => section === null) && (
        <ListCard title="Fields" note="Choose Change to correct what was misread. Untick what should be left out.">
          {fieldsIn(null)}
        </ListCard>
      )}
      {group.sections.map((section) => (
        <FoundSection
          key={section.name}
          section={section}
          adopted={adoptedIn(group, section.name)}
          evidence={own(details.evidence, section.name)}
          hasRowKeys={!scope && details.withRowKeys.includes(section.name)}
          error={errorOf(section.name)}
          onChange={(patch) => {
            onChange((current) => ({
              ...current,
              sections: current.sections.map((other) => (other === section ? { ...section, ...patch } : other)),
            }));
          }}
          onPublish={
            scope?.isPrivate
              ? undefined
              : (isPublic) => {
                  publish(isPublic, section.name);
                }
          }
        >
          {fieldsIn(section.name)}
        </FoundSection>
      ))}
      {unusable.length > 0 && (
        <ListCard title="Left as it is">
          {unusable.map(([name, reason]) => (
            <ActionRow key={name} action={null}>
              <code>{name}</code> {reason}
            </ActionRow>
          ))}
        </ListCard>
      )}
    </>
  );
}
