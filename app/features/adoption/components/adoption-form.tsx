import { useNavigate } from "@remix-run/react";
import { useAppBridge } from "@shopify/app-bridge-react";
import { Banner, BlockStack, Button, Checkbox, InlineStack, TextField } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { own } from "~/model/base/json";
import { callAction } from "~/ui/call-action";
import { DownloadButton } from "~/ui/download-button";
import { ListCard } from "~/ui/list-card";
import { useSubmission } from "~/ui/use-submission";
import type { adopt } from "../adopt.server";
import type { AdoptionPage } from "../adoption-page.server";
import type { Draft } from "../draft";
import { FoundField } from "./found-field";

export function AdoptionForm({
  draft: understood,
  discovery,
  samples,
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
      navigate("/app/globals");
    },
  );
  const patch = <List extends keyof Draft>(list: List, index: number, change: Partial<Draft[List][number]>): void => {
    setDraft({
      ...draft,
      [list]: draft[list].map((item, position) => (position === index ? { ...item, ...change } : item)),
    });
  };
  const labelInput = (
    list: "sections" | "referenceFields",
    index: number,
    label: string,
    errorPath: string,
    helpText?: string,
  ): ReactElement => (
    <TextField
      label={label}
      autoComplete="off"
      helpText={helpText}
      value={draft[list][index]?.label}
      error={own(errors, errorPath)}
      onChange={(text) => {
        patch(list, index, { label: text });
      }}
    />
  );
  return (
    <>
      <ListCard
        title="Fields"
        note="Correct what was misread, and untick what should be left out. Anyone can read a public field through the app's storefront address, and the theme blocks show only those. Your theme's Liquid reads all of them, as now."
      >
        {draft.fields.map((field, index) => (
          <FoundField
            key={field.name}
            field={field}
            sections={draft.sections}
            sample={own(samples, field.name)}
            error={own(errors, field.name)}
            onChange={(change) => {
              patch("fields", index, change);
            }}
          />
        ))}
      </ListCard>
      <ListCard title="Sections" note={draft.sections.length === 0 && "None found."}>
        {draft.sections.map(({ name, repeatable, sticky }, index) => (
          <li key={name} className="item">
            <div className="item-body">
              <BlockStack gap="200">
                {labelInput("sections", index, `Label of ${name}`, name)}
                <InlineStack gap="400">
                  <Checkbox
                    label="Repeatable"
                    checked={repeatable}
                    onChange={(isOn) => {
                      patch("sections", index, { repeatable: isOn });
                    }}
                  />
                  {repeatable && withRowKeys.includes(name) && (
                    <Checkbox
                      label="Sticky references"
                      checked={sticky}
                      onChange={(isOn) => {
                        patch("sections", index, { sticky: isOn });
                      }}
                    />
                  )}
                </InlineStack>
              </BlockStack>
            </div>
          </li>
        ))}
      </ListCard>
      <ListCard
        title="Reference fields"
        note="They are found by their values. Add any that has none, or is on customers or orders, afterwards under the same name."
      >
        {draft.referenceFields.map(({ scope, namespace, name, multiple, isIncluded }, index) => (
          <li key={`${scope}/${namespace}.${name}`} className="item">
            <div className="item-body">
              <BlockStack gap="200">
                {labelInput(
                  "referenceFields",
                  index,
                  `Label of ${namespace}.${name}`,
                  `${scope}/${namespace}.${name}`,
                  `Filled in on ${users[index] ?? ""}`,
                )}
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
