import type { FieldType } from "../contracts/contract";
import { choicesInput, choicesOf, validateChoices } from "../shared/choice-rules";
import { wordListType } from "../shared/word-list";

export const multiSelection: FieldType<string[]> = {
  ...wordListType("Multi-selection"),
  rules: {
    inputs: [choicesInput],
    validate: (rules) =>
      choicesOf(rules).some((choice) => choice.includes("|"))
        ? { choices: "Remove the |: it separates values." }
        : validateChoices(rules),
    check(words, rules) {
      const unknown = words.find((word) => !choicesOf(rules).includes(word));
      return unknown && `“${unknown}” is not one of the choices. Untick it.`;
    },
  },
};
