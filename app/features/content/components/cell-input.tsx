import { BlockStack, Button, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { isAdoptedField, type GlobalDefinition } from "~/model/content/definitions/schema";
import { accessOf } from "~/model/content/resource-fields/open-fields";
import { unreadableText } from "~/model/content/values/tables";
import type { InputProps } from "~/model/field-types/contracts/input-contract";
import { findInput } from "~/model/field-types/inputs";
import { StoredText } from "~/ui/display/stored-text";

const ACCESS_NOTES = {
  read: "The customer sees this in their account.",
  read_write: "The customer sees this in their account, and can change it.",
};

export function helpFor(definition: GlobalDefinition): string {
  const { regex, allowed_domains: domains } = (definition.kind === "field" && definition.shopify?.validations) || {};
  // An adopted field starts as private, and the theme shows it all the same.
  const isAdopted = isAdoptedField(definition);
  const access = accessOf(definition);
  return [
    access
      ? ACCESS_NOTES[access]
      : definition.private && !isAdopted && "Private: shoppers see it only if your theme's own code shows it.",
    definition.helpText,
    regex && `It must match the pattern ${regex}`,
    domains && `Allowed domains: ${domains.replaceAll(/["[\]]/g, "")}`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** The input of a field's type, or what is stored where that can't be edited. */
export function CellInput(props: InputProps): ReactElement {
  const Input = findInput(props.field.type);
  const stored = unreadableText(props.value);
  if (Input && stored === undefined) return <Input {...props} />;
  return (
    <BlockStack gap="100">
      <Text as="p">{props.label}</Text>
      {stored !== undefined && <StoredText text={stored} />}
      <InlineStack gap="200" blockAlign="center">
        <Text as="p" tone="caution">
          {Input
            ? "This stored value can't be read, so the app's blocks don't show it. It is kept as it is."
            : "Update the app to edit this type of field."}
        </Text>
        {Input && (
          <Button
            variant="plain"
            disabled={props.disabled}
            onClick={() => {
              props.onChange(null);
            }}
          >
            Replace it
          </Button>
        )}
      </InlineStack>
    </BlockStack>
  );
}
