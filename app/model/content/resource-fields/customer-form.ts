// The list of open fields, as the app stores it and the profile page's extension reads it. The extension bundles this file.
import type { MetafieldName } from "../../base/metafield";

/** A metafield of the shop, which signed-in customers can read. It holds nobody's values. */
export const FORM_METAFIELD: MetafieldName = { namespace: "global_fields", key: "customer_form" };

/** Shopify's types that the extension has an input for. */
export const FORM_TYPES = [
  "single_line_text_field",
  "multi_line_text_field",
  "list.single_line_text_field",
  "number_integer",
  "number_decimal",
  "date",
  "boolean",
  "url",
] as const;

export interface FormField {
  /** As in `custom.birthday`. */
  key: string;
  type: (typeof FORM_TYPES)[number];
  label: string;
  /** By locale. */
  translatedLabels: Record<string, string>;
  helpText: string;
  isEditable: boolean;
  required: boolean;
  /** Those of Shopify's definition, under its names. */
  validations: Record<string, string>;
}

export interface CustomerForm {
  formatVersion: 1;
  fields: FormField[];
}
