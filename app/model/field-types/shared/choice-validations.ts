import type { FieldErrors } from "~/model/base/errors";
import type { ValidationInput, Validations } from "../contracts/contract";

const MAX_CHOICES = 128;

export const choicesInput: ValidationInput = {
  key: "choices",
  label: "Choices",
  kind: "lines",
  helpText: "One on each line.",
};

export function choicesOf(validations: Validations): string[] {
  return (validations.choices ?? []).map((choice) => choice.trim()).filter(Boolean);
}

export function validateChoices(validations: Validations): FieldErrors {
  const choices = choicesOf(validations);
  if (choices.length === 0) return { choices: "Enter at least one choice." };
  if (choices.length > MAX_CHOICES) return { choices: `Use at most ${MAX_CHOICES} choices.` };
  const repeated = choices.find((choice, index) => choices.indexOf(choice) !== index);
  return repeated ? { choices: `“${repeated}” is listed twice. Remove one.` } : {};
}
