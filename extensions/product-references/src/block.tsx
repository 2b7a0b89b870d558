import "@shopify/ui-extensions/preact";
import type { Api } from "@shopify/ui-extensions/admin.product-details.block.render";
import { render, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { loadBlock, movedUp, savePicks, unpicked, withPick, type Choice, type Field, type Loaded } from "./references";

declare const shopify: Api;

// The full editor has a search for longer lists.
const MAX_OPTIONS = 200;

interface FieldProps {
  field: Field;
  disabled: boolean;
  onChange: (picks: Choice[]) => void;
}

function FieldEditor({ field, disabled, onChange }: FieldProps): VNode {
  const choices = unpicked(field).slice(0, MAX_OPTIONS);
  return (
    <s-stack gap="small">
      <s-heading>{field.label}</s-heading>
      {field.picks.map(({ label, isDead, rule }, index) => (
        <s-stack key={index} direction="inline" gap="small" alignItems="center">
          <s-text>{label}</s-text>
          {rule && <s-badge tone="info">{`Rule: ${rule}`}</s-badge>}
          {isDead && <s-badge tone="critical">Broken</s-badge>}
          {index > 0 && (
            <s-button
              variant="tertiary"
              icon="arrow-up"
              accessibilityLabel={`Move ${label} up`}
              disabled={disabled}
              onClick={() => {
                onChange(movedUp(field, index));
              }}
            />
          )}
          <s-button
            variant="tertiary"
            icon="x"
            accessibilityLabel={`Remove ${label}`}
            disabled={disabled}
            onClick={() => {
              onChange(field.picks.toSpliced(index, 1));
            }}
          />
        </s-stack>
      ))}
      {choices.length > 0 && (
        <s-select
          key={JSON.stringify(field.picks)}
          label={field.multiple ? "Add content" : "Choose content"}
          placeholder="Select"
          disabled={disabled}
          onChange={({ currentTarget }) => {
            const choice = choices.find(({ entry }) => JSON.stringify(entry) === currentTarget.value);
            if (choice) onChange(withPick(field, choice));
          }}
        >
          {choices.map(({ entry, label }) => (
            <s-option key={JSON.stringify(entry)} value={JSON.stringify(entry)}>
              {label}
            </s-option>
          ))}
        </s-select>
      )}
    </s-stack>
  );
}

function ProductReferences({ id }: { id: string }): VNode {
  const [{ block, error }, setLoaded] = useState<Loaded>({});
  const [isBusy, setBusy] = useState(true);
  const show = async (loading: Promise<Loaded>): Promise<void> => {
    setBusy(true);
    setLoaded(await loading);
    setBusy(false);
  };
  useEffect(() => void show(loadBlock(id)), [id]);
  return (
    <s-admin-block heading="Global content">
      <s-stack gap="base">
        {error && <s-banner tone="critical">{error}</s-banner>}
        {!block &&
          (isBusy ? (
            <s-spinner accessibilityLabel="Loading" />
          ) : (
            <s-button onClick={() => void show(loadBlock(id))}>Try again</s-button>
          ))}
        {block?.notice && <s-banner tone="warning">{block.notice}</s-banner>}
        {block && (
          <s-text color="subdued">
            {block.fields.length > 0
              ? "Changes here are saved at once."
              : "No reference field applies to this product."}
          </s-text>
        )}
        {block?.fields.map((field) => (
          <FieldEditor
            key={field.key}
            field={field}
            disabled={isBusy || block.notice !== null}
            onChange={(picks) => void show(savePicks(id, block, field.key, picks))}
          />
        ))}
        {block && <s-link href={`app:${block.editorPath}`}>Open the full editor</s-link>}
      </s-stack>
    </s-admin-block>
  );
}

export default function extension(): void {
  render(<ProductReferences id={shopify.data.selected[0]?.id ?? ""} />, document.body);
}
