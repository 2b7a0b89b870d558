import { useEffect, useMemo, useState, type ReactElement } from "react";
import { mapValues, type Json } from "~/model/base/json";
import { effectiveValue, type CellView } from "~/model/content/public/public-content";
import { allowsCountry, countryFieldInSection } from "~/model/content/public/countries";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { cellOf, type Content, type Row } from "~/model/content/values/tables";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import { useInputServices } from "~/model/field-types/contracts/input-services";
import { element } from "~/model/field-types/contracts/render-contract";
import { renderDraft } from "~/model/render/render-draft";
import { BlockFrame } from "~/ui/display/block-frame";

const TYPING_PAUSE_MS = 200;
/** Only the server can render and sanitise these. */
const MARKUP_TYPES = ["markdown", "html"];

interface Props {
  global: GlobalDefinition;
  draft: Content;
  maxRows: number;
  /** By default the primary language. */
  locale?: string;
  /** Without it, every row shows. */
  country?: string;
}

/** It follows the draft once the typing pauses, so it costs a keystroke nothing. */
export default function DraftPreview({ global, draft, maxRows, locale: language, country }: Props): ReactElement {
  const { shop, targets, focalPoints, preview } = useInputServices();
  const [html, setHtml] = useState<string>();
  const markup = useMemo(() => new Map<string, string>(), []);
  const isFirst = html === undefined;

  useEffect(() => {
    let isCurrent = true;
    const locales = shop.locales.map(({ locale }) => locale);
    const missing = new Map<string, [string, Json]>();
    const view: CellView = (field, cell) => {
      const type = findFieldType(field.type);
      const input = effectiveValue(field, cell);
      const value = input === null ? null : (type?.parse(input, shop.url) ?? null);
      if (value === null || value instanceof Invalid) return null;
      if (!MARKUP_TYPES.includes(field.type))
        return type?.toPublic?.(value, { validations: field.rules, targets, locales, images: { focalPoints } }) ?? null;
      const key = JSON.stringify([field.type, value]);
      if (!markup.has(key)) missing.set(key, [field.type, value]);
      return { html: markup.get(key) ?? "" };
    };
    const column = countryFieldInSection(global);
    const isAllowed = (row: Row): boolean =>
      !column || allowsCountry(effectiveValue(column, cellOf(row, column)), country);
    const isHidden = !global.repeatable && !Object.values(draft).flat().every(isAllowed);
    const shownRows = mapValues(draft, (rows) => (isHidden ? [] : rows.filter(isAllowed).slice(0, maxRows)));
    const render = (): string => renderDraft(global, shownRows, view, language ?? locales[0] ?? "en");
    const show = async (): Promise<void> => {
      let rendered = render();
      for (const [key, [type, value]] of missing) {
        const result = isCurrent && (await preview({ type, value }));
        if (result) markup.set(key, result.html);
      }
      if (missing.size > 0) rendered = render();
      const note = country ? "Shoppers in this country see nothing of this." : "Shoppers see nothing of this yet.";
      if (isCurrent) setHtml(rendered || element("p", { class: "gf-note" }, note).html);
    };
    const timer = setTimeout(() => void show(), isFirst ? 0 : TYPING_PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [global, draft, maxRows, language, country, shop, targets, focalPoints, preview, markup, isFirst]);

  return <BlockFrame title="What shoppers will see" html={html ?? ""} storeUrl={shop.url} />;
}
