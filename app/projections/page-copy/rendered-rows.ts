// The rows of one field or section, as the theme extension's snippets read them from a metafield.
import { own, type Json } from "~/model/base/json";
import { byteLength, byteLimitOf } from "~/model/base/metafield";
import { countryFieldInRows } from "~/model/content/public/countries";
import type { PublicContent, Resolved } from "~/model/content/public/resolve";
import { fragment } from "~/model/field-types/contracts/render-contract";
import { aboutOf, layoutIn, type BlockContext } from "~/model/render/groups";
import { isEmpty, itemsOf, sourceOf, type Item } from "~/model/render/items";
import { rolesIn, rowFor, shapeOf, SHAPES } from "~/model/render/layouts";

export function ifItFits(value: object): string | undefined {
  const text = JSON.stringify(value);
  return byteLength(text) <= byteLimitOf("json") ? text : undefined;
}

/** For each row of a section that has a field of countries, that cell. */
export function countriesOf(content: PublicContent, section: string): Json[] | undefined {
  const rows = own(content.sections, section) ?? [];
  const field = countryFieldInRows(content, rows);
  return field === undefined ? undefined : rows.map(({ values }) => values[field] ?? null);
}

/** As JSON that is safe inside a script element. Search engines take HTML in an answer, but not in a question. */
function questionOf(item: Item): string {
  const { title, others } = rolesIn(item);
  if (!title || others.length === 0) return "";
  const name = fragment([title.bare])
    .html.replaceAll(/<[^>]*>/g, "")
    .replaceAll(/&#(\d+);/g, (_entity, code: string) => String.fromCharCode(Number(code)));
  const text = fragment(others.map(({ labelled }) => labelled)).html.replaceAll(/<div[^>]*>/g, "<div>");
  const question = { "@type": "Question", name, acceptedAnswer: { "@type": "Answer", text } };
  return JSON.stringify(question).replaceAll("<", "\\u003c");
}

/** The shape of the app's layout is always in it, and the others as far as they fit. The script fills a block that needs more. */
export function renderedRows(
  content: PublicContent,
  whole: Resolved,
  context: BlockContext,
  extras: object,
): string | undefined {
  const source = sourceOf(content, whole);
  const items = itemsOf(content, whole, context);
  const about = aboutOf(source, items);
  const rows: Record<string, string[]> = {};
  const part = {
    ...extras,
    about,
    countries: countriesOf(content, source.definition.section ?? ("field" in whole ? "" : source.name)),
    questions: about.faq && items.map(questionOf),
    rows,
  };
  let room = byteLimitOf("json") - byteLength(JSON.stringify(part));
  for (const shape of new Set([shapeOf(layoutIn(about, {})), ...SHAPES])) {
    const rendered = items.map((item) => (isEmpty(item) ? "" : rowFor(item, shape, source.definition).html));
    room -= byteLength(JSON.stringify({ [shape]: rendered }));
    if (room < 0) break;
    rows[shape] = rendered;
  }
  return Object.keys(rows).length > 0 ? JSON.stringify(part) : undefined;
}
