import { Invalid, type FieldType } from "../contracts/contract";

export const boolean: FieldType<boolean> = {
  label: "True or false",
  graphql: { type: "Boolean" },
  parse(input) {
    if (input === true || input === "true") return true;
    return input === false || input === "false" ? false : new Invalid("Choose true or false.");
  },
  stored: {
    native: { metafieldType: "boolean", write: (value) => value },
    // The text "false" is truthy in Liquid, so Accentuate stores nothing for an unticked box.
    accentuate: {
      metafieldType: "string",
      write: (value, { example }) => (typeof example === "boolean" ? value : value ? "true" : null),
      absent: false,
    },
  },
  toPublic: (value) => value,
  liquid: ({ value }) => [`{% if ${value} == true or ${value} == 'true' %}Yes{% else %}No{% endif %}`],
  summarize: (value) => (value ? "Yes" : "No"),
};
