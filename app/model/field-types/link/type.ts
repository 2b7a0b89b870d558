import { Invalid, type FieldType } from "../contracts/contract";
import { fromObject, storedAsJson, textAt } from "../shared/json-form";
import { liquidLink, parseUrl } from "../url/type";

export type Link = Record<"text" | "url", string>;

export const link: FieldType<Link> = {
  label: "Link",
  translation: {},
  graphql: { type: "LinkValue" },
  parse: fromObject((object) => {
    const text = textAt(object, "text").trim();
    const url = parseUrl(textAt(object, "url"));
    if (url instanceof Invalid) return url;
    if (url === null) return text === "" ? null : new Invalid("Enter the address that the link leads to.");
    return text === "" ? new Invalid("Enter the link's text.") : { text, url };
  }),
  stored: storedAsJson("link"),
  toPublic: (value) => value,
  summarize: ({ text }) => text,
  liquid: ({ value }) => liquidLink(`${value}.url`, `${value}.text`),
};
