import type { ShopDetails } from "~/model/base/resource";
import { settingFor } from "~/model/content/public/find-named";
import { referenceKey } from "~/model/content/references/references";
import type { GlobalDefinition, ReferenceField, ResourceField } from "~/model/content/definitions/schema";
import { imageSettingsOf } from "~/model/content/shop/image-settings";
import type { ShopState } from "~/model/content/shop/shop-state";
import { findScope, requireScope } from "~/platform/shopify/resources/scopes.server";
import { isSafeName, type SnippetState } from "./liquid-parts";
import { liquidForCard } from "./liquid-card";
import { liquidForReferenceField } from "./liquid-references";
import { liquidForGlobal } from "./liquid-snippets";
import { liquidForField } from "./liquid-fields";
import { referencePaths } from "./reference-paths";
import { scriptForField, scriptForGlobal, scriptForReferenceField } from "./script-snippets";
import { ownerBlockLink, themeEditorLinks } from "./theme-editor-links.server";

/** What the "Use in your theme" panel shows. An empty snippet means that there is none to give. */
export interface ThemeCode {
  liquid: string;
  /** Liquid for the product cards of a theme whose cards take no blocks. */
  card: string;
  script: string;
  isPrivate: boolean;
  /** The app block that shows it without code, and the name to enter in that block. */
  block: { url: string; name: string } | null;
}

function snippetState(state: ShopState, { locales }: ShopDetails): SnippetState {
  return { ...state, isMultilingual: locales.length > 1, hasImageSettings: imageSettingsOf(state) !== undefined };
}

export function themeCodeForGlobal(state: ShopState, global: GlobalDefinition, shop: ShopDetails): ThemeCode {
  return {
    liquid: liquidForGlobal(snippetState(state, shop), global),
    card: liquidForCard(snippetState(state, shop), global),
    script: scriptForGlobal(global),
    isPrivate: global.private,
    block: global.private ? null : { url: themeEditorLinks().placed.index, name: settingFor(global) },
  };
}

export function themeCodeForField(state: ShopState, field: ResourceField, shop: ShopDetails): ThemeCode {
  const { name, liquidObject = name, handleFilter } = requireScope(field.scope);
  const url = !field.private && ownerBlockLink(name);
  return {
    liquid: liquidForField(snippetState(state, shop), field, liquidObject),
    card: "",
    script: handleFilter ? scriptForField(field, `${liquidObject}.${name === "variant" ? "id" : "handle"}`) : "",
    isPrivate: field.private,
    block: url ? { url, name: settingFor(field) } : null,
  };
}

export function themeCodeForReferenceField(
  state: ShopState,
  field: ReferenceField,
  shop: ShopDetails,
): ThemeCode | null {
  const { scope, namespace, name } = field;
  if (![scope, namespace, name].every(isSafeName)) return null;
  const paths = referencePaths(state, field, findScope(scope)?.liquidObject ?? scope);
  const url = ownerBlockLink(scope);
  return {
    liquid: liquidForReferenceField(snippetState(state, shop), field, paths),
    card: "",
    script: scriptForReferenceField(paths, state.schema.globals),
    isPrivate: false,
    block: url ? { url, name: settingFor({ name: referenceKey(field), label: field.label }) } : null,
  };
}
