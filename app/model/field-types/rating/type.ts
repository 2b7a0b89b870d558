import type { FieldErrors } from "~/model/base/errors";
import { Invalid, type FieldType, type Validations } from "../contracts/contract";
import { fromObject, storedAsJson, textAt } from "../shared/json-form";
import { parseDecimal, rankDecimal } from "../shared/numbers";

type Scale = Record<"scale_min" | "scale_max", string>;
export type Rating = Scale & Record<"value", string>;

export function scaleOf({ min = "", max = "" }: Validations): Scale {
  const low = parseDecimal(min);
  const high = parseDecimal(max);
  return { scale_min: typeof low === "string" ? low : "1", scale_max: typeof high === "string" ? high : "5" };
}

const stored = storedAsJson<Rating>("rating");

export const rating: FieldType<Rating> = {
  label: "Rating",
  graphql: { type: "RatingValue" },
  parse: fromObject((object) => {
    const [value, low, high] = ["value", "scale_min", "scale_max"].map((key) => parseDecimal(textAt(object, key)));
    if (typeof value !== "string") return value ?? null;
    if (typeof low !== "string" || typeof high !== "string")
      return new Invalid("A rating needs its scale. Enter it again.");
    const isOnScale = rankDecimal(low) <= rankDecimal(value) && rankDecimal(value) <= rankDecimal(high);
    return isOnScale
      ? { value, scale_min: low, scale_max: high }
      : new Invalid(`Enter a rating from ${low} to ${high}.`);
  }),
  stored: { ...stored, native: { ...stored.native, shopifyValidations: scaleOf } },
  validations: {
    inputs: [
      { key: "min", label: "Lowest rating", kind: "number", helpText: "1 if empty." },
      { key: "max", label: "Highest rating", kind: "number", helpText: "5 if empty." },
    ],
    validate(validations): FieldErrors {
      for (const key of ["min", "max"] as const) {
        const bound = parseDecimal(validations[key] ?? "");
        if (bound instanceof Invalid) return { [key]: bound.message };
      }
      const { scale_min: low, scale_max: high } = scaleOf(validations);
      return rankDecimal(low) < rankDecimal(high) ? {} : { max: `Enter more than ${low}.` };
    },
    check(value, validations) {
      const { scale_min: low, scale_max: high } = scaleOf(validations);
      return value.scale_min === low && value.scale_max === high
        ? undefined
        : `The scale is now ${low} to ${high}. Enter the rating again.`;
    },
  },
  toPublic: ({ value, scale_min, scale_max }) => ({
    value: Number(value),
    scale_min: Number(scale_min),
    scale_max: Number(scale_max),
  }),
  summarize: ({ value, scale_max }) => `${value} / ${scale_max}`,
  liquid: ({ value, metafieldType }) => [
    `{{ ${value}.${metafieldType === "rating" ? "rating" : "value"} | escape }} / {{ ${value}.scale_max | escape }}`,
  ],
};
