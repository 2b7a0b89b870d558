import { BlockStack, Card, ChoiceList, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { ApiKeys } from "~/features/api/components/api-keys";
import { Webhooks } from "~/features/events/components/webhooks";
import { callAction } from "~/ui/actions/call-action";
import { EditorPage } from "~/ui/editor/editor-page";
import { useEditor } from "~/ui/editor/use-editor";
import type { SettingsPage } from "../settings-page.server";
import type { setSyntax } from "../syntax.server";
import { ImageServiceCard } from "./image-service-card";

const CHOICES = [
  {
    value: "native",
    label: "Native",
    helpText: "Shopify's own metafield types. Liquid reads them with .value. Recommended.",
  },
  {
    value: "accentuate",
    label: "Accentuate",
    helpText: "For a theme written for Accentuate Custom Fields, whose Liquid reads metafields without .value.",
  },
];

export function Settings({
  syntax,
  isSyntaxFixed,
  readOnly,
  keys,
  apiUrl,
  webhooks,
  timeZone,
  ...images
}: SettingsPage): ReactElement {
  const editor = useEditor({
    initial: syntax,
    save: (value) => callAction<typeof setSyntax>("set-syntax", { value }),
    merge: ({ mine }) => mine,
  });
  // A disabled radio button that isn't chosen looks more chosen than one that is.
  const fixed = isSyntaxFixed || readOnly ? CHOICES.find(({ value }) => value === editor.draft) : undefined;
  return (
    <EditorPage
      title="Settings"
      readOnly={readOnly}
      editor={editor}
      describe={(text) => [{ id: "syntax", label: "Theme syntax", text }]}
    >
      <Card>
        <BlockStack gap="200">
          <Text as="h2" variant="headingSm">
            Theme syntax
          </Text>
          <Text as="p" tone="subdued">
            {fixed
              ? "This is fixed while your store has fields, because your theme reads them this way."
              : "Choose this before you add your first field. It decides how your theme reads the content."}
          </Text>
          {fixed ? (
            <Text as="p">
              <strong>{fixed.label}.</strong> {fixed.helpText}
            </Text>
          ) : (
            <ChoiceList
              title="Theme syntax"
              titleHidden
              choices={CHOICES}
              selected={[editor.draft]}
              onChange={([choice]) => {
                editor.edit(() => (choice === "accentuate" ? "accentuate" : "native"), "");
              }}
            />
          )}
        </BlockStack>
      </Card>
      <ImageServiceCard {...images} readOnly={readOnly} />
      <ApiKeys initial={keys} apiUrl={apiUrl} />
      <Webhooks initial={webhooks} timeZone={timeZone} />
    </EditorPage>
  );
}
