import type { FieldDefinition, GlobalDefinition } from "~/model/content/definitions/schema";
import { LABELLED_TYPES } from "~/model/content/public/labelled-types";
import { assign, guard, literalText, type Lines } from "./liquid-parts";

export function isLabelled(global: GlobalDefinition, field: FieldDefinition): boolean {
  return global.kind === "section" && !field.repeatable && LABELLED_TYPES.includes(field.type);
}

export function quotedLabel(label: string): string {
  return `'${literalText(label)}'`;
}

/** `label` is Liquid for text that is escaped already, and `translation` for text that isn't. */
export function labelMarkup(label: string, translation?: string): string {
  return `<span class="gf-field-label">{{ ${translation ? `${translation} | escape | default: ` : ""}${label} }}:</span> `;
}

/** Sets `gf_label` for a resource field, whose definition holds its label's translations. Nothing where it has none. */
export function chooseLabel({ label, translatedLabels = {} }: FieldDefinition): Lines {
  const translations = Object.entries(translatedLabels)
    .filter(([locale]) => /^[\w-]+$/.test(locale))
    // The last one wins, so `fr` comes before `fr-CA`.
    .sort(([one], [other]) => one.length - other.length)
    .map(([locale, text]) =>
      guard(
        `if ${locale.includes("-") ? "request.locale.iso_code" : "gf_base"} == '${locale}'`,
        assign("gf_label", quotedLabel(text)),
      ),
    );
  return translations.length > 0 ? [assign("gf_label", quotedLabel(label)), ...translations] : [];
}
