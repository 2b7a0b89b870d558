/** Gives the text that Shopify would store, or nothing where it would refuse the value. */
export type Rule = (value: string) => string | undefined;

const BOOLEANS = new Map([
  ...["true", "t", "1"].map((spelling) => [spelling, "true"] as const),
  ...["false", "f", "0"].map((spelling) => [spelling, "false"] as const),
]);
const URL_SCHEMES = ["https:", "http:", "mailto:", "sms:", "tel:"];

export function accepting(isValid: (value: string) => boolean): Rule {
  return (value) => (isValid(value) ? value : undefined);
}

export const boolean: Rule = (value) => BOOLEANS.get(value.trim().toLowerCase());

export const integer: Rule = (value) => {
  const isValid = /^-?\d+(\.0+)?$/.test(value) && Number.isSafeInteger(Number(value));
  return isValid ? String(Number(value)) : undefined;
};

export const decimal: Rule = (value) => {
  const [, sign, whole, fraction = ""] = /^([-+]?)(\d+)(?:\.(\d+))?$/.exec(value) ?? [];
  if (whole === undefined || BigInt(whole) > 9_999_999_999_999n) return undefined;
  return `${sign === "-" ? "-" : ""}${BigInt(whole)}.${fraction.slice(0, 9).replace(/0+$/, "") || "0"}`;
};

export const date: Rule = accepting((value) => {
  const time = /^\d{4}-\d\d-\d\d$/.test(value) ? Date.parse(value) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(value);
});

export const dateTime: Rule = (value) => {
  const pattern = /^(.{10})T((?:[01]\d|2[0-3]):[0-5]\d)(:[0-5]\d)?(?:\.\d+)?(?:Z|([-+](?:0\d|1[0-4]):[0-5]\d))?$/;
  const [, day = "", minute = "", second = ":00", offset = "+00:00"] = pattern.exec(value) ?? [];
  return date(day) && `${day}T${minute}${second}${offset}`;
};

export const url: Rule = accepting((value) => {
  const scheme = URL.parse(value)?.protocol ?? "";
  const hasTarget = scheme.startsWith("http") ? /^https?:\/\/[^/]/i.test(value) : value.length > scheme.length;
  return URL_SCHEMES.includes(scheme) && hasTarget && !/\s/.test(value);
});

export const singleLineText: Rule = accepting((value) => !/[\r\n]/.test(value));
export const color: Rule = accepting((value) => /^#[0-9a-f]{6}$/i.test(value));

const languageNames = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
export const language: Rule = accepting(
  (value) => /^[a-z]{2,3}(-([A-Z]{2}|[A-Z][a-z]{3}))?$/.test(value) && languageNames.of(value) !== undefined,
);
