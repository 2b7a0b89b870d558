import MarkdownIt from "markdown-it";

const { utils } = new MarkdownIt();
const ENTITY = /&(#\d{1,7}|#x[\da-f]{1,6}|[a-z][a-z\d]{1,31});/gi;

/** Translation tools and web pages write `'` as `&#39;`. Only a whole, known entity counts, so “R&D;” stays. */
export function decodeEntities(text: string): string {
  return text.replaceAll(ENTITY, (entity) => {
    const decoded = utils.unescapeAll(entity);
    // Like a browser, the library would also read the start of a longer word, as in `&copyright;`.
    return /.;$/.test(decoded) ? entity : decoded;
  });
}
