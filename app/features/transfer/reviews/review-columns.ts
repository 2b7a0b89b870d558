// The headings that review apps give their exports, and which of a review's fields each one is.
import { REVIEW } from "~/model/content/reviews/review-type";
import { fold } from "../files/sheet";
import { HANDLE } from "../metaobjects/entry-rows.server";
import { COMMAND } from "../planning/commands";

// These aren't fields. No field's key has a space.
export const REVIEW_ID = "Review id";
export const REPLY_PUBLISHED = "Reply published";
/** The ways to name the product, in the order in which they are tried. */
export const PRODUCT_COLUMNS = ["product", "Product id", "Product address"];
/** A review is published only if none of these says otherwise. */
export const STATUS_COLUMNS = ["Review status", "Review published", "Review approved"];
export const MEDIA_COLUMNS = ["media_urls", "Review videos"];

/** By column, its headings beside the field's own key and name. Where a file has several, the earliest counts. */
const HEADINGS: Record<string, string> = {
  [HANDLE]: "metaobject handle,review handle,handle",
  [REVIEW_ID]: "review id,external id,id",
  [COMMAND]: "command",
  product: "product handle",
  "Product id": "product id,shopify product id,product external id",
  "Product address": "product url,product link",
  rating: "review score,review rating,star rating,review stars,score,stars",
  title: "review title,headline",
  body: "review content,review body,review text,review message,review,content,comment,text,message",
  author_display_name:
    "reviewer display name,reviewer name,display name,nickname,author name,customer name,full name,reviewer,name",
  submitted_at: "review date,review creation date,created at,date created,review created,submission date,date",
  published_at: "",
  edited_at: "",
  source: "review source",
  app_verification_status:
    "reviewer type,user type,verified buyer,is verified buyer,verified purchase,is verified,verified",
  merchant_reply: "reply,comment content,store reply,public reply,reply content,response",
  [REPLY_PUBLISHED]: "published reply,is reply published,reply is public,comment public",
  merchant_replied_at: "reply date,replied at,reply date created,comment date",
  language: "locale,review language,language code",
  media_urls: "picture urls,image urls,published image url,photo urls,photo url,image url,images,photos,pictures,img",
  "Review videos": "video urls,published video url,video url,videos",
  product_variant: "variant id",
  author: "",
  order: "",
  "Review status": "status,review status,state",
  "Review published": "published,is published",
  "Review approved": "curated,approved,is approved",
};

/** `review_date`, `Review Date` and `reviewDate` are one heading. */
const squeezed = (heading: string): string => fold(heading).replaceAll(/[^\p{L}\d]/gu, "");

const SPELLINGS = Object.entries(HEADINGS).map(([column, others]) => {
  const field = REVIEW.fields.find(({ key }) => key === column);
  const own = field ? [field.key, field.name] : [];
  // In some exports `Product` is the title, and stands beside the handle.
  const all = column === "product" ? [others, ...own] : [...own, ...others.split(",")];
  return { column, spellings: all.map(squeezed).filter(Boolean) };
});

export function reviewColumnsIn(headings: string[]): (string | undefined)[] {
  const given = headings.map(squeezed);
  const columns: (string | undefined)[] = headings.map(() => undefined);
  for (const { column, spellings } of SPELLINGS) {
    const index = spellings.map((spelling) => given.indexOf(spelling)).find((at) => at >= 0);
    if (index !== undefined) columns[index] = column;
  }
  // For Shopify the author is a customer, but in an export with no other name it is the name.
  if (columns.includes("author") && !columns.includes("author_display_name"))
    columns[columns.indexOf("author")] = "author_display_name";
  // Loox heads the product's handle `handle`. A file with reviews' own handles has a column for the product beside them.
  const bare = given.indexOf("handle");
  const isOfProduct = columns[bare] !== HANDLE || given.includes("nickname");
  if (bare >= 0 && isOfProduct && !columns.includes("product")) columns[bare] = "product";
  return columns;
}
