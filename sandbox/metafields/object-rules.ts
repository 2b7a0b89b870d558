import { z } from "zod";
import { accepting, decimal, url, type Rule } from "./scalar-rules.ts";

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function objectRule<Shape>(schema: z.ZodType<Shape>, store: (object: Shape) => string | undefined): Rule {
  return (value) => {
    const { data } = schema.safeParse(parseJson(value));
    return data === undefined ? undefined : store(data);
  };
}

const numeric = z
  .union([z.string(), z.number()])
  .transform(String)
  .pipe(z.string().regex(/^-?\d+(\.\d+)?$/));

export const json: Rule = accepting((value) => parseJson(value) !== undefined);

const CURRENCIES = new Set(Intl.supportedValuesOf("currency"));
export const money = objectRule(z.object({ amount: numeric, currency_code: z.string() }), (object) => {
  const isInRange = BigInt(object.amount.replace(/^-|\..*/g, "")) <= 10n ** 18n;
  return isInRange && CURRENCIES.has(object.currency_code) ? JSON.stringify(object) : undefined;
});

export const rating = objectRule(z.object({ scale_min: numeric, scale_max: numeric, value: numeric }), (object) => {
  const [low, high, value] = [Number(object.scale_min), Number(object.scale_max), Number(object.value)];
  return low < high && low <= value && value <= high ? JSON.stringify(object) : undefined;
});

export const link = objectRule(
  z.strictObject({ text: z.string(), url: z.string() }),
  (object) => url(object.url) && JSON.stringify(object),
);

/** `units` maps each unit's name to its abbreviation, which is accepted too. */
function measurement(units: Record<string, string>, lowest = 0): Rule {
  return objectRule(z.object({ value: numeric, unit: z.string() }), (object) => {
    const unit = Object.entries(units).find((spellings) => spellings.includes(object.unit.toLowerCase()))?.[0];
    const value = Number(object.value) < lowest ? undefined : decimal(object.value);
    return unit && value && `{"value":${value},"unit":"${unit.toUpperCase()}"}`;
  });
}

export const weight = measurement({ ounces: "oz", pounds: "lb", grams: "g", kilograms: "kg" });
export const temperature = measurement({ celsius: "c", fahrenheit: "f", kelvin: "k" }, -Infinity);
export const dimension = measurement({
  inches: "in",
  feet: "ft",
  yards: "yd",
  millimeters: "mm",
  centimeters: "cm",
  meters: "m",
});
export const volume = measurement({
  milliliters: "ml",
  centiliters: "cl",
  liters: "l",
  cubic_meters: "m3",
  us_fluid_ounces: "us_fl_oz",
  us_pints: "us_pt",
  us_quarts: "us_qt",
  us_gallons: "us_gal",
  imperial_fluid_ounces: "imp_fl_oz",
  imperial_pints: "imp_pt",
  imperial_quarts: "imp_qt",
  imperial_gallons: "imp_gal",
});

const textNode = z.object({
  type: z.literal("text"),
  value: z.string(),
  bold: z.boolean().nullish(),
  italic: z.boolean().nullish(),
});
const inline = z.array(
  z.union([textNode, z.object({ type: z.literal("link"), url: z.string(), children: z.array(textNode) })]),
);
const richTextTree = z.object({
  type: z.literal("root"),
  children: z.array(
    z.discriminatedUnion("type", [
      z.object({ type: z.literal("paragraph"), children: inline }),
      z.object({ type: z.literal("heading"), level: z.int().min(1).max(6), children: inline }),
      z.object({
        type: z.literal("list"),
        listType: z.enum(["ordered", "unordered"]),
        children: z.array(z.object({ type: z.literal("list-item"), children: inline })),
      }),
    ]),
  ),
});
export const richText: Rule = accepting((value) => richTextTree.safeParse(parseJson(value)).success);
