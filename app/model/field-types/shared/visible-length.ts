// Each part runs to the end of the text if it isn't closed, so nothing is scanned twice.
const UNSEEN =
  /<!--.*?(?:-->|$)|<(head|script|style|title|xml|textarea|option)\b.*?(?:<\/\1|$)|<[^>]*|&#?\w{1,32};|\s\s+/gis;

/** At most the length of the text that some HTML shows, without parsing it. */
export function visibleLength(html: string): number {
  return html.replaceAll(UNSEEN, "").replaceAll(">", "").length;
}
