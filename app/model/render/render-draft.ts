import { own } from "../base/json";
import { localize } from "../content/translations/localize";
import { contentOf, type CellView } from "../content/public/public-content";
import { resolveReferences } from "../content/public/resolve";
import type { GlobalDefinition } from "../content/definitions/schema";
import { tablesOf, type Content } from "../content/values/tables";
import { fixedWords } from "./fixed-words";
import { renderBlock } from "./render-block";

/** What a block would show of content that may not be saved yet. */
export function renderDraft(global: GlobalDefinition, draft: Content, view: CellView, locale: string): string {
  const tables = tablesOf(global).map((table) => ({ table, rows: own(draft, table.name) ?? [] }));
  const whole = contentOf([global], () => tables, { view });
  const content = localize(whole, [locale]);
  const resolved = resolveReferences(content, [{ [global.kind]: global.name }]);
  return renderBlock({ content, resolved }, {}, { ...fixedWords(locale), locale });
}
