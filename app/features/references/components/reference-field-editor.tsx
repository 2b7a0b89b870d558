import { useRevalidator } from "@remix-run/react";
import { Card, ChoiceList, FormLayout, Select, Text, TextField } from "@shopify/polaris";
import type { ReactElement } from "react";
import { ThemeCodePanel } from "~/features/theme-code/components/theme-code-panel";
import { mergeProperties } from "~/model/base/merge";
import { suggestName } from "~/model/base/names";
import type { ScopeSummary } from "~/model/base/resource";
import { describeProperties } from "~/model/content/definitions/describe-definition";
import { referenceKey } from "~/model/content/references/references";
import type { ReferenceField } from "~/model/content/definitions/schema";
import { callAction } from "~/ui/actions/call-action";
import { DeleteButton } from "~/ui/buttons/delete-button";
import { EditorPage } from "~/ui/editor/editor-page";
import { NameInputs } from "~/ui/editor/name-inputs";
import { useEditor } from "~/ui/editor/use-editor";
import type { ReferenceFieldPage } from "../reference-field-pages.server";
import type { deleteReferenceField, saveReferenceField } from "../reference-fields.server";
import { useAccessRequest } from "~/ui/actions/use-access-request";
import { AppliesToCard } from "./applies-to-card";

export function ReferenceFieldEditor({
  field,
  globals,
  scopes,
  accessNeeded,
  themeCode,
  readOnly,
}: ReferenceFieldPage): ReactElement {
  const isNew = field.version === null;
  const requestAccess = useAccessRequest();
  const { revalidate } = useRevalidator();
  const editor = useEditor<{ value: ReferenceField; version: string | null }>({
    initial: field,
    save: async (value, version) => {
      const needed = accessNeeded.find(({ scope }) => scope.name === value.scope);
      if (needed) await requestAccess(needed.accessScope);
      const outcome = await callAction<typeof saveReferenceField>("save-reference-field", { value, version });
      // This brings the theme code up to date, and leaves the draft alone.
      if (outcome.status === "saved" && !isNew) revalidate();
      return outcome;
    },
    merge: mergeProperties,
    nextPage: ({ value }) => (isNew ? `/app/owners/${value.scope}` : undefined),
  });
  const { draft, errors } = editor;
  const { value: saved, version } = editor.saved;
  const disabled = readOnly !== null;
  const scopeCalled = (name: string): ScopeSummary | undefined => scopes.find((scope) => scope.name === name);
  const plural = (scopeCalled(draft.scope)?.plural ?? draft.scope).toLowerCase();
  const onChange = (patch: Partial<ReferenceField>): void => {
    editor.edit((current) => ({ ...current, ...patch }), ...Object.keys(patch));
  };
  const deletedTargets = saved.targets.filter((target) => !globals.some(({ name }) => name === target));
  const targetChoices = [
    ...globals.map(({ name, label }) => ({ value: name, label })),
    ...deletedTargets.map((name) => ({ value: name, label: `${name} (deleted)` })),
  ];

  return (
    <EditorPage
      title={isNew ? "Add reference field" : saved.label}
      subtitle={`A place on ${plural} to pick global content`}
      backAction={{ content: "Reference fields", url: "/app/reference-fields" }}
      secondaryActions={isNew ? [] : [{ content: `View ${plural}`, url: `/app/owners/${saved.scope}` }]}
      readOnly={readOnly}
      editor={editor}
      describe={(field) => describeProperties(field, { globals })}
    >
      <Card>
        <FormLayout>
          <Select
            label="Add it to"
            options={scopes.map((scope) => ({ value: scope.name, label: scope.plural }))}
            disabled={disabled || !isNew}
            value={draft.scope}
            error={errors.scope}
            onChange={(scope) => {
              onChange({ scope, appliesTo: scopeCalled(scope)?.hasProduct ? draft.appliesTo : [] });
            }}
          />
          <NameInputs
            value={draft}
            suggest={(label) => suggestName(label, [])}
            {...{ errors, isNew, disabled, onChange }}
          />
          <TextField
            label="Namespace"
            autoComplete="off"
            monospaced
            readOnly={!isNew}
            disabled={disabled}
            helpText={
              draft.name ? `The metafield is ${referenceKey(draft)}` : "The first part of the metafield's name."
            }
            value={draft.namespace}
            error={errors.namespace}
            onChange={(namespace) => {
              onChange({ namespace });
            }}
          />
        </FormLayout>
      </Card>
      <Card>
        <FormLayout>
          <ChoiceList
            title="How many references"
            disabled={disabled}
            choices={[
              { value: "many", label: "Many, in an order you choose" },
              { value: "one", label: "One" },
            ]}
            selected={[draft.multiple ? "many" : "one"]}
            onChange={([choice]) => {
              onChange({ multiple: choice === "many" });
            }}
          />
          <ChoiceList
            title="May point at"
            allowMultiple
            disabled={disabled}
            choices={targetChoices}
            selected={draft.targets}
            error={errors.targets}
            onChange={(targets) => {
              onChange({ targets });
            }}
          />
          <Text as="p" tone="subdued">
            With nothing ticked it may point at any global content, including what you add later.
          </Text>
        </FormLayout>
      </Card>
      {scopeCalled(draft.scope)?.hasProduct && (
        <AppliesToCard
          conditions={draft.appliesTo}
          error={errors.appliesTo}
          disabled={disabled}
          onChange={(appliesTo) => {
            onChange({ appliesTo });
          }}
        />
      )}
      {themeCode && <ThemeCodePanel code={themeCode} />}
      {version !== null && !disabled && (
        <DeleteButton
          noun="reference field"
          label={saved.label}
          consequence={`This app stops showing and serving it. What was picked stays in ${referenceKey(saved)} on ${plural}, where theme code can still read it, and returns if you add the field again.`}
          onDelete={() =>
            callAction<typeof deleteReferenceField>("delete-reference-field", {
              scope: saved.scope,
              key: referenceKey(saved),
              version,
            })
          }
          onDeleted={() => {
            editor.leave("/app/reference-fields");
          }}
        />
      )}
    </EditorPage>
  );
}
