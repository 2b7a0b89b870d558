import { Invalid, type FieldType } from "../contracts/contract";
import { numberValidations } from "../shared/numbers";
import { fromText } from "../shared/text-value";

const parse = fromText((text) => {
  if (!/^[-+]?\d+$/.test(text.trim())) return new Invalid("Enter a whole number, such as 12.");
  const number = Number(text);
  return Number.isSafeInteger(number) ? String(number) : new Invalid("Enter a number of at most 15 digits.");
});

export const integer: FieldType<string> = {
  label: "Integer",
  graphql: { type: "Integer" },
  parse,
  read: (stored) => parse(typeof stored === "string" ? stored.replace(/\.0+$/, "") : stored),
  stored: {
    native: { metafieldType: "number_integer", write: Number },
    accentuate: {
      metafieldType: "string",
      write: (value, { example }) => (typeof example === "number" ? Number(value) : value),
    },
  },
  validations: numberValidations(parse),
  toPublic: Number,
  summarize: (value) => value,
};
