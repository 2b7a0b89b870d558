import { resolveReferences, type PublicContent, type Resolved } from "../content/public/resolve";
import type { RenderContext } from "../field-types/contracts/render-contract";
import { itemsOf } from "./items";
import { isEmpty, pieceFor, ROWS } from "./layouts";

export interface BlockContext extends RenderContext {
  close: string;
}

/** A block's HTML. The theme extension's snippet joins the same pieces in the same way. */
export function renderBlock(
  content: PublicContent,
  resolved: Resolved[],
  layout: string | undefined,
  context: BlockContext,
): string {
  const seen = new Set<string>();
  let html = "";
  let open = "";
  let close = "";
  for (const item of resolved.flatMap((target) => itemsOf(content, target, context))) {
    if (seen.has(item.id) || isEmpty(item)) continue;
    seen.add(item.id);
    const [frame, row] = pieceFor(item, layout, context.close);
    const [start = "", end = ""] = frame.html.split(ROWS.html);
    if (start !== open) html += close + start;
    html += row.html;
    open = start;
    close = end;
  }
  return html + close;
}

/** What a block's setting names, by its name or label in any case. A field may have its section's name. */
export function findNamed(content: PublicContent, text: string): Resolved[] {
  const wanted = text.toLowerCase();
  const labelled = Object.entries(content.definitions).find(
    ([, { label, originalLabel = label }]) => originalLabel.toLowerCase() === wanted,
  );
  const references = [wanted, labelled?.[0]].flatMap((name) => [{ section: name }, { field: name }]);
  return resolveReferences(content, references).slice(0, 1);
}
