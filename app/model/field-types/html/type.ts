import type { FieldType } from "../contracts/contract";
import { embedsInput } from "../shared/embeds";
import { fromText, keptAsText } from "../shared/text-value";

export const html: FieldType<string> = {
  label: "HTML",
  translation: {},
  graphql: { type: "MarkupValue" },
  takesDefault: false,
  parse: fromText((text) => text),
  stored: keptAsText("multi_line_text_field").stored,
  validations: { inputs: [embedsInput] },
  summarize: (source) =>
    source
      .replaceAll(/<\/?(a|b|em|i|span|strong|sub|sup|u)\b[^<>]*>/gi, "")
      .replaceAll(/<[^<>]*>/g, " ")
      .replaceAll(/\s+/g, " ")
      .trim() || source,
  // Liquid can't sanitise, so the app stores nothing that would need it, unless the field allows embeds.
  liquid: ({ value }) => [`{{ ${value} }}`],
};
