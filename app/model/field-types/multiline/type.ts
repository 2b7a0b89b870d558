import type { FieldType } from "../contracts/contract";
import { lengthValidations } from "../shared/length-validations";
import { fromText, keptAsText } from "../shared/text-value";

export const multiline: FieldType<string> = {
  label: "Multi-line text",
  translation: {},
  ...keptAsText("multi_line_text_field"),
  parse: fromText((value) => value),
  liquid: ({ value }) => [`{{ ${value} | escape | newline_to_br }}`],
  validations: lengthValidations,
};
