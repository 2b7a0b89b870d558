import type { FieldErrors } from "~/model/base/errors";
import { Invalid, type FieldType } from "../contracts/contract";

interface Range {
  kind: "number" | "date";
  labels: [min: string, max: string];
  parseBound: FieldType<string>["parse"];
  /** Turns a bound into something that `<` orders rightly. */
  rank: (bound: string) => number | bigint | string;
  /** The value's place in that order, where it isn't ranked like a bound. */
  measure?: (value: string) => number;
  tooLow: (min: string) => string;
  tooHigh: (max: string) => string;
}

export function rangeValidations(range: Range): NonNullable<FieldType<string>["validations"]> {
  const { kind, labels, parseBound, rank, measure = rank } = range;
  const boundOf = (text: string | undefined): string | undefined => {
    const bound = parseBound(text ?? "");
    return typeof bound === "string" ? bound : undefined;
  };
  return {
    inputs: [
      { key: "min", label: labels[0], kind },
      { key: "max", label: labels[1], kind },
    ],
    validate(validations) {
      const errors: FieldErrors = {};
      for (const key of ["min", "max"] as const) {
        const bound = parseBound(validations[key] ?? "");
        if (bound instanceof Invalid) errors[key] = bound.message;
      }
      const min = boundOf(validations.min);
      const max = boundOf(validations.max);
      if (min && max && rank(min) > rank(max)) errors.max = `This can't come before ${min}. Change one of the limits.`;
      return errors;
    },
    check(value, validations) {
      const min = boundOf(validations.min);
      const max = boundOf(validations.max);
      if (min && measure(value) < rank(min)) return range.tooLow(min);
      return max && measure(value) > rank(max) ? range.tooHigh(max) : undefined;
    },
  };
}
