import type { FieldType } from "../contracts/contract";
import { choicesInput, choicesOf, validateChoices } from "../shared/choice-rules";
import { fromText, keptAsText } from "../shared/text-value";

export const selection: FieldType<string> = {
  label: "Selection",
  ...keptAsText("single_line_text_field"),
  parse: fromText((value) => value),
  rules: {
    inputs: [choicesInput],
    validate: validateChoices,
    check: (value, rules) => (choicesOf(rules).includes(value) ? undefined : "Pick one of the choices."),
  },
};
