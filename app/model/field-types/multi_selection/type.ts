import type { FieldType } from "../contracts/contract";
import { choicesInput, choicesOf, validateChoices } from "../shared/choice-validations";
import { wordListType } from "../shared/word-list";

export const multiSelection: FieldType<string[]> = {
  ...wordListType("Multi-selection"),
  validations: {
    inputs: [choicesInput],
    validate: (validations) =>
      choicesOf(validations).some((choice) => choice.includes("|"))
        ? { choices: "Remove the |: it separates values." }
        : validateChoices(validations),
    check(words, validations) {
      const unknown = words.find((word) => !choicesOf(validations).includes(word));
      return unknown && `“${unknown}” is not one of the choices. Untick it.`;
    },
  },
};
