import { isObject } from "~/model/base/json";
import { Invalid, type FieldType } from "../contracts/contract";
import { embedsInput } from "../shared/embeds";
import { storedAsJson, textAt } from "../shared/json-form";

/** The HTML is stored beside its source because Liquid can't render Markdown. */
export type Markdown = Record<"markdown" | "html", string>;

export const markdown: FieldType<Markdown> = {
  label: "Markdown",
  translation: { words: (value) => value.markdown },
  graphql: { type: "MarkupValue" },
  takesDefault: false,
  parse(input) {
    if (!isObject(input) || typeof input.markdown !== "string") return new Invalid("Enter this as Markdown text.");
    return input.markdown.trim() === "" ? null : { markdown: textAt(input, "markdown"), html: textAt(input, "html") };
  },
  stored: storedAsJson("json", (value, { previous }) => ({
    ...(isObject(previous) && "markdown" in previous && previous),
    ...value,
  })),
  validations: { inputs: [embedsInput] },
  summarize: (value) => value.markdown.replaceAll(/\s+/g, " ").trim(),
  liquid: ({ value }) => [`{{ ${value}.html }}`],
};
