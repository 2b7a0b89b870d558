import { isObject, type Json } from "~/model/base/json";
import { Invalid } from "../contracts/contract";
import type { SheetContext, SheetForm } from "../contracts/sheet-contract";
import { allValid, joinList, jsonIn, splitList } from "../shared/cell-forms";
import { toMediaV1 } from "./accentuate-forms";
import { itemForFile, parseItem, type MediaItem } from "./media-item";

function readItem(text: string, { find, validations, needsFile }: SheetContext): MediaItem | Invalid {
  const altAt = text.endsWith('"') ? text.indexOf(' "') : -1;
  const [name, alt] = altAt > 0 ? [text.slice(0, altAt), text.slice(altAt + 2, -1)] : [text, undefined];
  const isAddress = name.includes("//") && !name.startsWith("gid:") && !needsFile;
  const file = isAddress ? undefined : find("file", name, validations);
  if (file instanceof Invalid) return file;
  const item = file ? itemForFile(file) : parseItem(name);
  return item && (!file || item.id || validations.anyFile)
    ? { ...item, alt: alt ?? item.alt }
    : new Invalid(`“${name}” isn't an image.`);
}

/** Themes read the address, so a file that is given by its id alone is looked up. */
function completed(input: Json, context: SheetContext): Json | Invalid {
  const item = parseItem(input);
  return item?.id && !item.url ? readItem(`${item.id} "${item.alt}"`, context) : input;
}

/** `leaf.png "A leaf"`: a file in Shopify or an address, then its alt text. */
const media: SheetForm<MediaItem[]> = {
  write: (items, { nameOf }) =>
    joinList(items.map((item) => `${item.id ? nameOf({ kind: "file", id: item.id }) : toMediaV1(item)} "${item.alt}"`)),
  read(text, context) {
    const json = jsonIn(text);
    return json && [json].flat().every(isObject)
      ? allValid([json].flat().map((item) => completed(item, context)))
      : allValid(splitList(text).map((item) => readItem(item, context)));
  },
};

export default media;
