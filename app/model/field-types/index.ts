import { own } from "~/model/base/json";
import { article } from "./article/type";
import { blog } from "./blog/type";
import { boolean } from "./boolean/type";
import { collection } from "./collection/type";
import { color } from "./color/type";
import type { FieldType } from "./contracts/contract";
import { countries } from "./countries/type";
import { dateTime } from "./date_time/type";
import { date } from "./date/type";
import { decimal } from "./decimal/type";
import { dimension } from "./dimension/type";
import { file } from "./file/type";
import { html } from "./html/type";
import { integer } from "./integer/type";
import { json } from "./json/type";
import { linkList } from "./link_list/type";
import { link } from "./link/type";
import { markdown } from "./markdown/type";
import { media } from "./media/type";
import { metaobject } from "./metaobject/type";
import { money } from "./money/type";
import { multiLanguage } from "./multi_language/type";
import { multiSelection } from "./multi_selection/type";
import { multiline } from "./multiline/type";
import { page } from "./page/type";
import { product } from "./product/type";
import { rating } from "./rating/type";
import { richText } from "./rich_text/type";
import { selection } from "./selection/type";
import { table } from "./table/type";
import { tags } from "./tags/type";
import { text } from "./text/type";
import { url } from "./url/type";
import { variant } from "./variant/type";
import { volume } from "./volume/type";
import { weight } from "./weight/type";

/**
 * Keys are stored in shops' schemas and name each type's folder, so they never change. Where two types fit a value that
 * is being adopted, the earlier one is proposed.
 */
export const FIELD_TYPES: Record<string, FieldType> = {
  text,
  multiline,
  multi_language: multiLanguage,
  rich_text: richText,
  markdown,
  html,
  boolean,
  selection,
  multi_selection: multiSelection,
  tags,
  color,
  integer,
  decimal,
  money,
  rating,
  weight,
  volume,
  dimension,
  date,
  date_time: dateTime,
  media,
  file,
  url,
  link,
  product,
  variant,
  collection,
  page,
  blog,
  article,
  metaobject,
  link_list: linkList,
  table,
  json,
  countries,
};

/** Nothing for a type that only a later version of the app knows. */
export function findFieldType(name: string): FieldType | undefined {
  return own(FIELD_TYPES, name);
}
