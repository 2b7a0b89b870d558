import type { FieldType } from "../contracts/contract";
import { choicesInput, choicesOf, validateChoices } from "../shared/choice-validations";
import { fromText, keptAsText } from "../shared/text-value";

export const selection: FieldType<string> = {
  label: "Selection",
  ...keptAsText("single_line_text_field"),
  parse: fromText((value) => value),
  validations: {
    inputs: [choicesInput],
    validate: validateChoices,
    check: (value, validations) => (choicesOf(validations).includes(value) ? undefined : "Pick one of the choices."),
  },
};
