// A site that holds the phrase, as it is shown.
import type { Json } from "~/model/base/json";
import type { ResourceSummary } from "~/model/base/resource";
import { Invalid } from "~/model/field-types/contracts/contract";
import { rangesOf, type Phrase, type Range } from "./phrase";
import { passagesIn, replacedRanges, replaceIn, type Replacement } from "./replace-text.server";
import type { Site } from "./sites.server";

export interface SearchMatch extends Pick<Site, "id" | "owner" | "row" | "locale" | "schedule" | "place" | "path"> {
  field: string;
  /** The owner's, where there is one. */
  handle: string | null;
  group: string;
  excerpt: string;
  /** Where the phrase is in the excerpt. */
  marks: Range[];
  /** In the preview of a replacement. It is null where the text is left alone, and `problem` says why. */
  after?: string | null;
  afterMarks?: Range[];
  problem?: string;
}

const CONTEXT_LENGTH = 60;
const MAX_SHOWN = 20;

export function holdsPhrase({ field, value }: Site, phrase: Phrase): boolean {
  return passagesIn(field.type, value).some((passage) => rangesOf(passage, phrase).length > 0);
}

/** Each occurrence with the words around it. With a replacement, as it reads afterwards. */
function excerptOf({ field, value }: Site, phrase: Phrase, replacement?: string): { text: string; marks: Range[] } {
  let text = "";
  const marks: Range[] = [];
  const add = (part: string): void => {
    text += part.toWellFormed().replaceAll(/\s+/g, " ");
  };
  let shown = 0;
  for (const passage of passagesIn(field.type, value).map((whole) => whole.trim())) {
    const ranges = rangesOf(passage, phrase).slice(0, MAX_SHOWN - shown);
    const replaced = new Set(replacement === undefined ? [] : replacedRanges(passage, phrase).map(([start]) => start));
    let at = 0;
    for (const [index, [start, end]] of ranges.entries()) {
      const from = Math.max(at, start - CONTEXT_LENGTH);
      const isCut = from > at;
      if (isCut || (index === 0 && shown > 0)) add(text.endsWith("…") ? " " : text === "" ? "…" : " … ");
      add(passage.slice(from, start));
      const markStart = text.length;
      add(replaced.has(start) ? (replacement ?? "") : passage.slice(start, end));
      if (replacement === undefined || replaced.has(start)) marks.push([markStart, text.length]);
      at = Math.min(end + CONTEXT_LENGTH, ranges[index + 1]?.[0] ?? passage.length);
      add(passage.slice(end, at));
    }
    if (ranges.length > 0 && at < passage.length) add("…");
    shown += ranges.length;
  }
  return { text, marks };
}

/** It must run within `withRendering`. */
export function describeMatch(
  site: Site,
  owner: ResourceSummary | undefined,
  phrase: Phrase,
  replacement?: string,
): SearchMatch {
  const { id, field, row, locale, schedule, path } = site;
  const { text: excerpt, marks } = excerptOf(site, phrase);
  const match = {
    ...{
      id,
      owner: site.owner,
      handle: owner?.handle ?? null,
      field: field.name,
      row,
      locale,
      schedule,
      excerpt,
      marks,
      path,
    },
    group: site.group ?? owner?.title ?? "",
    place: site.group && owner ? `${owner.title} · ${site.place}` : site.place,
  };
  if (replacement === undefined) return match;
  const replaced = replaceAt(site, { phrase, text: replacement });
  if (replaced instanceof Invalid) return { ...match, after: null, problem: replaced.message };
  const after = excerptOf(site, phrase, replacement);
  return { ...match, after: after.text, afterMarks: after.marks };
}

export function replaceAt({ field, value, fixed, locale }: Site, replacement: Replacement): Json | Invalid {
  return fixed ? new Invalid(fixed) : replaceIn(locale ? { ...field, required: false } : field, value, replacement);
}
