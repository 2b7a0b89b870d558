import type { Json } from "~/model/base/json";
import { byteLength, byteLimitOf } from "~/model/base/metafield";
import { Invalid, type FieldType } from "../contracts/contract";
import { readLink } from "../shared/read-link";
import { fromText, keptAsText } from "../shared/text-value";

/** Shopify's `url` and `link` take only full addresses, so a path is put on the store's domain. */
function fullAddress(text: string, storeUrl: string | undefined): string | Invalid {
  const link = readLink(text);
  if (link instanceof Invalid) return link;
  if (link.startsWith("#")) return new Invalid("Put the page before the #, as in /pages/faq#returns.");
  if (link.startsWith("/") && !storeUrl) return new Invalid("Enter a full address, starting with https://.");
  const address = link.startsWith("/") ? `${storeUrl}${link}` : link;
  return byteLength(address) > byteLimitOf("url") ? new Invalid("Use an address of at most 2,048 bytes.") : address;
}

export function parseUrl(input: Json, storeUrl?: string): string | Invalid | null {
  return fromText((text) => fullAddress(text, storeUrl))(input);
}

/** What another app stored gets less benefit of the doubt than what is typed, since Liquid reads it as it is. */
export function readStoredUrl(stored: Json): string | Invalid | null {
  const isPlain =
    typeof stored === "string" && /^((https?:|mailto:|tel:|sms:|www\.|[a-z\d.-]+\/)\S*)?$/i.test(stored.trim());
  return isPlain ? parseUrl(stored) : new Invalid("This isn't a full address.");
}

/** Shopify doesn't check what is inside JSON, so a stored address may be a script's. */
export function liquidLink(address: string, text: string): string[] {
  return [
    `{%- assign gf_scheme = ${address} | split: ':' | first | downcase -%}`,
    "{%- case gf_scheme -%}",
    "  {%- when 'https', 'http', 'mailto', 'tel', 'sms' -%}",
    `    <a href="{{ ${address} | escape }}">{{ ${text} | escape }}</a>`,
    "{%- endcase -%}",
  ];
}

export const url: FieldType<string> = {
  label: "URL",
  graphql: { type: "URL" },
  ...keptAsText("url"),
  parse: parseUrl,
  read: readStoredUrl,
  liquid: ({ value }) => liquidLink(value, value),
};
