import type { Json } from "~/model/base/json";
import { Invalid, type FieldType } from "../contracts/contract";
import { fromObject, storedAsJson, textAt } from "../shared/json-form";
import { liquidLink, parseUrl, readStoredUrl } from "../url/type";

export type Link = Record<"text" | "url", string>;

function parseLink(input: Json, parseAddress: (address: string) => string | Invalid | null): Link | Invalid | null {
  return fromObject((object) => {
    const text = textAt(object, "text").trim();
    const url = parseAddress(textAt(object, "url"));
    if (url instanceof Invalid) return url;
    if (url === null) return text === "" ? null : new Invalid("Enter the address that the link leads to.");
    return text === "" ? new Invalid("Enter the link's text.") : { text, url };
  })(input);
}

export const link: FieldType<Link> = {
  label: "Link",
  translation: {},
  graphql: { type: "LinkValue" },
  parse: (input, storeUrl) => parseLink(input, (address) => parseUrl(address, storeUrl)),
  read: (stored) => parseLink(stored, readStoredUrl),
  stored: storedAsJson("link"),
  toPublic: (value) => value,
  summarize: ({ text }) => text,
  liquid: ({ value }) => liquidLink(`${value}.url`, `${value}.text`),
};
