import { useNavigate } from "@remix-run/react";
import { useAppBridge } from "@shopify/app-bridge-react";
import { Banner, BlockStack, Button, Checkbox, InlineStack, TextField } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import { own } from "~/model/base/json";
import { callAction } from "~/ui/actions/call-action";
import { DownloadButton } from "~/ui/buttons/download-button";
import { ActionRow, ListCard } from "~/ui/lists/list-card";
import { useSubmission } from "~/ui/actions/use-submission";
import type { adopt } from "../adopt.server";
import type { AdoptionPage } from "../adoption-page.server";
import type { Draft, DraftField } from "../draft";
import { FoundField } from "./found-field";
import { FoundSection } from "./found-section";

export function AdoptionForm({
  draft: understood,
  discovery,
  samples,
  reasons,
  nextPath,
  users,
  withRowKeys,
}: AdoptionPage): ReactElement {
  const shopify = useAppBridge();
  const navigate = useNavigate();
  const [draft, setDraft] = useState(understood);
  const { errors, isRunning, run } = useSubmission(
    () => callAction<typeof adopt>("adopt", { discoveryId: discovery.id, draft }),
    () => {
      shopify.toast.show("Adopted. The backup is in Activity");
      navigate(nextPath);
    },
  );
  const patch = <List extends keyof Draft>(list: List, index: number, change: Partial<Draft[List][number]>): void => {
    setDraft({
      ...draft,
      [list]: draft[list].map((item, position) => (position === index ? { ...item, ...change } : item)),
    });
  };
  const publish = (isPublic: boolean, section?: string): void => {
    const fields = draft.fields.map((field) =>
      section === undefined || field.section === section ? { ...field, isPublic } : field,
    );
    setDraft({ ...draft, fields });
  };
  const adopted = draft.fields.filter(({ isIncluded }) => isIncluded);
  const privateCount = adopted.filter(({ isPublic }) => !isPublic).length;
  const adoptedIn = (section: string | null): DraftField[] =>
    adopted.filter((field) => section !== null && field.section === section);
  const fieldsIn = (section: string | null): ReactElement[] =>
    draft.fields.flatMap((field, index) => {
      if (field.section !== section) return [];
      const others = adoptedIn(section).filter((other) => other !== field);
      return (
        <FoundField
          key={field.name}
          field={field}
          sections={draft.sections}
          sample={own(samples, field.name)}
          reason={own(reasons, field.name)}
          siblings={others.length === 0 ? undefined : others.some(({ isPublic }) => isPublic) ? "public" : "private"}
          error={own(errors, field.name)}
          onChange={(change) => {
            // A field that joins a section follows that section's choice.
            const joined = adoptedIn(change.section ?? (change.isIncluded ? section : null));
            patch("fields", index, {
              ...change,
              ...(joined.length > 0 && { isPublic: joined.some(({ isPublic }) => isPublic) }),
            });
          }}
        />
      );
    });
  const unusable = Object.entries(reasons).filter(([name]) => !draft.fields.some((field) => field.name === name));
  return (
    <>
      {adopted.length > 0 && (
        <Banner
          tone={privateCount > 0 ? "warning" : "info"}
          title={
            privateCount > 0
              ? `${privateCount} of ${countOf(adopted.length, "field")} will be private`
              : "All fields will be public"
          }
          action={{
            content: privateCount > 0 ? "Make all public" : "Make all private",
            onAction: () => {
              publish(privateCount > 0);
            },
          }}
        >
          The app's theme blocks show only public content, which anyone can read at the app's storefront address. Your
          theme's Liquid reads everything, as it does now.
        </Banner>
      )}
      {draft.fields.some(({ section }) => section === null) && (
        <ListCard title="Fields" note="Correct what was misread, and untick what should be left out.">
          {fieldsIn(null)}
        </ListCard>
      )}
      {draft.sections.map((section, index) => (
        <FoundSection
          key={section.name}
          section={section}
          adopted={adoptedIn(section.name)}
          hasRowKeys={withRowKeys.includes(section.name)}
          error={own(errors, section.name)}
          onChange={(change) => {
            patch("sections", index, change);
          }}
          onPublish={(isPublic) => {
            publish(isPublic, section.name);
          }}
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
      <ListCard
        title="Reference fields"
        note="They are found by their values. Add any that has none, or is on customers or orders, afterwards under the same name."
      >
        {draft.referenceFields.map(({ scope, namespace, name, label, multiple, isIncluded }, index) => (
          <li key={`${scope}/${namespace}.${name}`} className="item">
            <div className="item-body">
              <BlockStack gap="200">
                <TextField
                  label={`Label of ${namespace}.${name}`}
                  autoComplete="off"
                  helpText={`Filled in on ${users[index] ?? ""}`}
                  value={label}
                  error={own(errors, `${scope}/${namespace}.${name}`)}
                  onChange={(text) => {
                    patch("referenceFields", index, { label: text });
                  }}
                />
                <InlineStack gap="400">
                  <Checkbox
                    label="Adopt it"
                    checked={isIncluded}
                    onChange={(isOn) => {
                      patch("referenceFields", index, { isIncluded: isOn });
                    }}
                  />
                  <Checkbox
                    label="Several references"
                    checked={multiple}
                    onChange={(isOn) => {
                      patch("referenceFields", index, { multiple: isOn });
                    }}
                  />
                </InlineStack>
              </BlockStack>
            </div>
          </li>
        ))}
      </ListCard>
      {Object.keys(errors).length > 0 && (
        <Banner tone="critical" title="Nothing was adopted">
          {errors[""] ?? `Mend what is marked above: ${Object.keys(errors).join(", ")}.`}
        </Banner>
      )}
      <div className="page-note">
        <InlineStack align="end" gap="200">
          <DownloadButton path={`backups/${discovery.id}`}>Download backup</DownloadButton>
          <Button variant="primary" loading={isRunning} onClick={run}>
            Adopt
          </Button>
        </InlineStack>
      </div>
    </>
  );
}
