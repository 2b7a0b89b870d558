import "@shopify/ui-extensions/preact";
import { render, type VNode } from "preact";
import type { FormField } from "../../../app/model/content/resource-fields/customer-form";
import { FieldInput } from "./field-input";
import { valueOf } from "./profile";
import { useProfile, type ProfileEditor } from "./use-profile";
import { labelOf, say, spell } from "./words";

const TONES = { loadFailed: "critical", saveFailed: "critical", conflict: "warning", saved: "success" } as const;

function Field({ field, editor }: { field: FormField; editor: ProfileEditor }): VNode {
  const { key, isEditable, helpText } = field;
  const stored = valueOf(editor.profile ?? null, key);
  return (
    <s-stack gap="small-300">
      {isEditable ? (
        <FieldInput
          field={field}
          value={editor.drafts[key] ?? stored}
          error={editor.errors[key]}
          disabled={editor.isBusy}
          onChange={(value) => {
            editor.edit(key, value);
          }}
        />
      ) : (
        <>
          <s-text color="subdued">{labelOf(field)}</s-text>
          <s-text>{spell(field, stored)}</s-text>
        </>
      )}
      {helpText && <s-text color="subdued">{helpText}</s-text>}
    </s-stack>
  );
}

function CustomerFields(): VNode | null {
  const editor = useProfile();
  const { profile, notice, isBusy } = editor;
  if (profile === undefined && isBusy) return <s-spinner accessibilityLabel={say("loading")} />;
  const fields = profile?.fields.filter(({ key, isEditable }) => isEditable || valueOf(profile, key)) ?? [];
  if (fields.length === 0 && !notice) return null;
  return (
    <s-section heading={say("heading")}>
      <s-form onSubmit={editor.save}>
        <s-stack gap="base">
          {notice && <s-banner tone={TONES[notice]}>{say(notice)}</s-banner>}
          {notice === "loadFailed" && <s-button onClick={editor.load}>{say("retry")}</s-button>}
          {fields.map((field) => (
            <Field key={field.key} field={field} editor={editor} />
          ))}
          {fields.some(({ isEditable }) => isEditable) && (
            <s-button type="submit" variant="primary" loading={isBusy}>
              {say("save")}
            </s-button>
          )}
        </s-stack>
      </s-form>
    </s-section>
  );
}

export default function extension(): void {
  render(<CustomerFields />, document.body);
}
