/** The history stores its titles as they were first worded. */
export function inPlainWords(title: string): string {
  return title
    .replace(/: definition changed(?=”|$)/, ": settings changed")
    .replace(/: definition (added|deleted)(?=”|$)/, " $1")
    .replace(/: reference field (\w+)(?=”|$)/, ": place for content $1")
    .replace(/: ([\d,]+) lists? of references changed(?=”|$)/, ": $1 changed")
    .replace(/: references changed(?=”|$)/i, ": content changed");
}
