import { Badge, BlockStack, Button, InlineStack, Text, TextField, type BadgeProps } from "@shopify/polaris";
import { memo, type ReactElement } from "react";
import { CellInput } from "~/features/content/components/cell-input";
import { own, type Json } from "~/model/base/json";
import { directionOf } from "~/model/content/translations/localize";
import {
  statusOf,
  type TextStatus,
  type TranslatableText,
  type Translation,
} from "~/model/content/translations/translatable-texts";
import { findFieldType } from "~/model/field-types";
import type { InputProps } from "~/model/field-types/contracts/input-contract";
import type { Markdown } from "~/model/field-types/markdown/type";
import { counterpartOf, type MediaItem } from "~/model/field-types/media/media-item";
import { renderValue } from "~/model/render/render-value";

const BADGES: Record<TextStatus, BadgeProps> = {
  missing: { children: "Not translated" },
  outdated: { children: "Outdated", tone: "warning" },
  translated: { children: "Translated", tone: "success" },
};
/** The renderer escapes these, so they can be shown as shoppers see them. */
const RENDERED_TYPES = ["rich_text", "table"];
const SOURCES: Record<string, (value: never) => string> = {
  markdown: ({ markdown }: Markdown) => markdown,
  link: ({ text, url }: Record<"text" | "url", string>) => `${text}\n${url}`,
  media: (items: MediaItem[]) => items.map(({ alt }) => alt).join("\n"),
};

function Original({ text: { field, original } }: { text: TranslatableText }): ReactElement {
  if (!RENDERED_TYPES.includes(field.type))
    return (
      <div className="original plain" dir="auto">
        {own(SOURCES, field.type)?.(original as never) ?? (original as string)}
      </div>
    );
  const value = findFieldType(field.type)?.toPublic?.(original, { validations: field.rules, targets: {}, locales: [] });
  const html = renderValue({ type: field.type, label: field.label }, value, { yes: "", no: "", locale: undefined });
  return <div className="original" dir="auto" dangerouslySetInnerHTML={{ __html: html && html.html }} />;
}

/** The images stay the original's. */
function AltInputs({
  text,
  label,
  value,
  error,
  disabled,
  onChange,
}: Omit<InputProps, "field"> & { text: TranslatableText }): ReactElement {
  const originals = text.original as MediaItem[];
  const items = originals.map((item, index) => ({
    ...item,
    alt: counterpartOf(originals, index, (value ?? []) as MediaItem[])?.alt ?? "",
  }));
  return (
    <BlockStack gap="200">
      {items.map((item, index) => (
        <TextField
          key={index}
          label={`${label}: alt text${items.length > 1 ? ` ${index + 1}` : ""}`}
          labelHidden
          prefix="Alt:"
          autoComplete="off"
          {...{ error, disabled }}
          value={item.alt}
          onChange={(alt) => {
            const next = items.with(index, { ...item, alt });
            onChange(next.some((other) => other.alt) ? next : null);
          }}
        />
      ))}
    </BlockStack>
  );
}

interface Props {
  text: TranslatableText;
  title: string;
  language: { locale: string; name: string };
  translation: Translation | undefined;
  error: string | undefined;
  disabled: boolean;
  onChange: (text: TranslatableText, value: Json) => void;
}

export const TextEditor = memo(function TextEditor({
  text,
  title,
  language,
  translation,
  error,
  disabled,
  onChange,
}: Props): ReactElement {
  const status = statusOf(text, translation);
  const isTable = text.field.type === "table";
  const input = {
    label: `${title}, in ${language.name}`,
    labelHidden: true,
    // A table is translated whole, so a single cell typed into an empty one would replace it.
    value: translation?.value ?? (isTable ? text.original : null),
    error,
    disabled,
    onChange: (value: Json) => {
      onChange(text, value);
    },
  };
  const actions: Record<TextStatus, string | false> = {
    missing: !isTable && "Start from the original",
    outdated: "Mark as up to date",
    translated: isTable && "Remove translation",
  };
  const action = actions[status];
  return (
    <div className="item translation" data-cell={text.id} role="group" aria-label={title}>
      <InlineStack gap="200" blockAlign="center">
        <Text as="h3" variant="headingSm" breakWord>
          {title}
        </Text>
        {text.isWanted || status !== "missing" ? <Badge {...BADGES[status]} /> : <Badge>Optional</Badge>}
        {action && !disabled && (
          <Button
            variant="plain"
            onClick={() => {
              onChange(text, status === "translated" ? null : (translation?.value ?? text.original));
            }}
          >
            {action}
          </Button>
        )}
      </InlineStack>
      <div className={isTable ? "stacked" : "side-by-side"}>
        <Original text={text} />
        <div className={`writes-${directionOf(language.locale)}`}>
          {text.field.type === "media" ? (
            <AltInputs text={text} {...input} />
          ) : (
            <CellInput field={{ ...text.field, required: false, default: null }} {...input} />
          )}
        </div>
      </div>
    </div>
  );
});
