import { byteLength, byteLimitOf } from "~/model/base/metafield";
import { Invalid, type FieldType } from "../contracts/contract";
import { fromText, keptAsText } from "../shared/text-value";

/** People leave `https://` out of an address that plainly is one. */
export function withScheme(address: string): string {
  return /^(www\.[\w-]+\.[a-z]{2,}|[a-z\d-]+(\.[a-z\d-]+)*\.[a-z]{2,}\/)/i.test(address)
    ? `https://${address}`
    : address;
}

export const parseUrl = fromText((text) => {
  const address = withScheme(text.trim());
  if (byteLength(address) > byteLimitOf("url")) return new Invalid("Use an address of at most 2,048 bytes.");
  const isValid = /^(https?:\/\/[^\s/]|mailto:|tel:|sms:)\S+$/i.test(address) && URL.canParse(address);
  return isValid
    ? address
    : new Invalid("Enter a full address without spaces, starting with https://, mailto:, tel: or sms:.");
});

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
  liquid: ({ value }) => liquidLink(value, value),
};
