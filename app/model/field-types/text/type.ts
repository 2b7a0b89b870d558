import { Invalid, type FieldType } from "../contracts/contract";
import { lengthValidations } from "../shared/length-validations";
import { fromText, keptAsText } from "../shared/text-value";

export const text: FieldType<string> = {
  label: "Text",
  translation: {},
  ...keptAsText("single_line_text_field"),
  parse: fromText((value) => (/[\r\n]/.test(value) ? new Invalid("Keep this on one line.") : value)),
  // Legacy strings and JSON cells can hold line breaks, and they are still text.
  read: fromText((value) => value),
  validations: lengthValidations,
};
