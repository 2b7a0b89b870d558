import { mayAdopt, unadoptedMetafields } from "~/features/adoption/unadopted";
import { summarizeGlobal, type GlobalSummary } from "~/features/content/summaries";
import {
  summarizeReferenceField,
  type ReferenceFieldSummary,
} from "~/features/references/reference-field-pages.server";
import { themeEditorLinks, type ThemeEditorLinks } from "~/features/theme-code/theme-code.server";
import { fullKey } from "~/model/base/metafield";
import type { ReadOnlyReason } from "~/model/content/shop-state";
import { TEMPLATES } from "~/model/content/templates";
import type { Admin } from "~/platform/shopify/gateway.server";
import { loadShopState } from "~/platform/shopify/read-metafields.server";
import { findMissingDefinitions } from "~/store/definitions.server";
import { isTemplateAvailable } from "./apply-template.server";

export interface TemplateSummary {
  name: string;
  title: string;
  description: string;
}

export interface HomePage {
  readOnly: ReadOnlyReason | null;
  adoption: "accentuate" | "metafields" | null;
  globals: GlobalSummary[];
  referenceFields: ReferenceFieldSummary[];
  templates: TemplateSummary[];
  missingDefinitions: string[];
  themeEditorLinks: ThemeEditorLinks;
}

export async function loadHomePage(admin: Admin): Promise<HomePage> {
  const state = await loadShopState(admin);
  const { schema, readOnly } = state;
  const templates = TEMPLATES.filter((template) => !readOnly && isTemplateAvailable(schema, template));
  const hasOnlyStrays = mayAdopt(state) && schema.globals.length === 0 && unadoptedMetafields(state).length > 0;
  return {
    readOnly,
    adoption:
      readOnly === "unadopted" ? "accentuate" : hasOnlyStrays || readOnly === "schemaless" ? "metafields" : null,
    missingDefinitions: readOnly ? [] : (await findMissingDefinitions(admin, state)).map(fullKey),
    themeEditorLinks: themeEditorLinks(),
    globals: schema.globals.map((global) => summarizeGlobal(state, global)),
    referenceFields: schema.referenceFields.map((field) => summarizeReferenceField(schema, field)),
    templates: templates.map(({ definition, title, description }) => ({ name: definition.name, title, description })),
  };
}
