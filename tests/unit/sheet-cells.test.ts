import { expect, test } from "vitest";
import { Invalid } from "~/model/field-types/contracts/contract";
import { sheetFormFor } from "~/model/field-types/server-side.server";
import { checkCell } from "~/model/content/values/cells";
import { blankField } from "~/model/content/definitions/schema";

function read(type: string, text: string, spelling = {}) {
  const context = { validations: {}, currencyCode: "USD", timeZone: "America/New_York", ...spelling };
  const input = sheetFormFor(type).read(text, context);
  const value = input instanceof Invalid ? input : checkCell({ ...blankField(), type }, input);
  return value instanceof Invalid ? new Error(value.message) : value;
}

test.each([
  [
    "decimal",
    ["1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,50", "1\u202f234,5", "1'234.5", "+1234.5", "1.2345E+03"],
    "1234.5",
  ],
  ["decimal", ["-0,125", "−0.125", "-.125"], "-0.125"],
  ["integer", ["1234567", "1,234,567", "1.234.567", "1234567.0", "1234567,00", "12,34,567"], "1234567"],
  ["boolean", ["TRUE", "yes", "Y", "1", "WAHR", "vrai", "x"], true],
  ["boolean", ["false", "No", "0", "FALSCH", "faux"], false],
  [
    "date",
    [
      "2026-07-13",
      "2026/7/13",
      "20260713",
      "13/07/2026",
      "7/13/2026",
      "13.07.2026",
      "13 July 2026",
      "Jul 13, 2026",
      "13-Jul-2026",
      "13. Juli 2026",
      "Monday, July 13th, 2026",
      "2026-07-13 00:00:00",
      "7/13/2026 12:00 AM",
    ],
    "2026-07-13",
  ],
  ["date", ["07/07/2026"], "2026-07-07"],
  [
    "date_time",
    [
      "2026-07-13T13:30:00Z",
      "2026-07-13 15:30 +0200",
      "2026-07-13 13:30 UTC",
      "2026-07-13 09:30",
      "7/13/2026 9:30:00 AM",
    ],
    "2026-07-13T13:30:00Z",
  ],
  [
    "money",
    ["12.50 USD", "12,5", "$12.50", "usd 12.5", '{"amount":"12.5","currency_code":"USD"}'],
    { amount: "12.50", currency_code: "USD" },
  ],
  ["money", ["-1.234,50 €", "-€1,234.50"], { amount: "-1234.50", currency_code: "EUR" }],
  [
    "weight",
    ["2,5 kg", "2.5KG", "2.5 kilograms", '{"value":2.5,"unit":"KILOGRAMS"}'],
    { value: "2.5", unit: "kilograms" },
  ],
  ["weight", ["3 lbs", "3lb.", "3 Pound", '{"unit":"lb","value":3}'], { value: "3", unit: "pounds" }],
  ["dimension", ['12.5"', "12,5″", "12 1/2 inch", "12½ in.", "12.5''"], { value: "12.5", unit: "inches" }],
  ["dimension", ["6'", "6 foot", "6 ft"], { value: "6", unit: "feet" }],
  ["volume", ["1 liter", "1 Litres", "1L", "1 ltr"], { value: "1", unit: "liters" }],
  ["volume", ["8 US fl. oz.", '{"unit":"us_fl_oz","value":8}'], { value: "8", unit: "us_fluid_ounces" }],
  [
    "table",
    ["a | b\n1 | 2", "a\tb\n1\t2", "|a|b|\n|-|-|\n|1|2|", "<tr><td>a<td>b<tr><td>1<td>2"],
    { header: ["a", "b"], rows: [["1", "2"]] },
  ],
  ["tags", ["a, b; c"], ["a, b", "c"]],
  ["tags", ["a | b", "a; b", "a, b", '["a","b"]'], ["a", "b"]],
  [
    "countries",
    [
      "US, CA",
      "only US CA",
      "Only in the U.S.A. and canada",
      "us | ca | US",
      "United States Canada only",
      '["US","CA"]',
    ],
    { only: ["US", "CA"] },
  ],
  [
    "countries",
    ["except UK", "not GB", "Not in Great Britain", "Everywhere except: United Kingdom"],
    { except: ["GB"] },
  ],
  ["countries", ["only IN NA NO", "in, na, no", "India; Namibia; Norway"], { only: ["IN", "NA", "NO"] }],
  [
    "countries",
    ["Trinidad and Tobago and Guinea-Bissau, Cote d'Ivoire, Saint Lucia"],
    { only: ["TT", "GW", "CI", "LC"] },
  ],
  ["countries", ["everywhere", "All countries", '{"only":[]}'], null],
  ["link", ["Guide | https://example.com"], { text: "Guide", url: "https://example.com" }],
  ["multi_language", ["en: Tea: hot\nfr: Thé", '{"en":"Tea: hot","fr":"Thé"}'], { en: "Tea: hot", fr: "Thé" }],
])("%s: %j", (type, spellings, value) => {
  for (const text of spellings) expect([text, read(type, text)]).toEqual([text, value]);
});

test.each([
  ["date", "01/02/2026", "either way round"],
  ["date", "01.02.2026", "either way round"],
  ["date", "13/07/26", "four digits"],
  ["date", "2026-02-30", "a date that exists"],
  ["date", "46216", "isn't a date"],
  ["date", "2026-07-13 09:30", "a date alone"],
  ["date_time", "2026-02-30 10:00", "that exist"],
  ["decimal", "1,234", "could be 1234"],
  ["decimal", "1,2,3", "isn't a number"],
  ["decimal", "12%", "isn't a number"],
  ["integer", "9.91214E+15", "rounded"],
  ["integer", "1.5", "whole number"],
  ["countries", "US, Germny", "Did you mean “Germany”?"],
  ["countries", "EU", "isn't a country"],
  ["countries", "no US", "isn't a country"],
  ["countries", "NOT IN US", "could be India"],
  ["countries", "except", "at least one country"],
  ["countries", '{"only":["UK"]}', "Did you mean “GB”?"],
  ["countries", '{"only":["US"],"except":["CA"]}', "one list"],
  ["boolean", "maybe", "neither"],
  ["money", "¥500", "as a code"],
  ["weight", "250", "one of these units"],
  ["volume", "8 fl oz", "US fl oz or imp fl oz"],
  ["volume", "2 pints", "US pt or imp pt"],
  ["rich_text", '<img src="/a.png">', "can't hold images, and this has no text"],
  ["rich_text", "<p>Hi</p><script>x</script>", "can't hold"],
])("%s refuses %s", (type, text, message) => {
  expect(read(type, text)).toMatchObject({ message: expect.stringContaining(message) });
});

test("what is ambiguous is read as chosen", () => {
  expect(["dmy", "mdy"].map((dateOrder) => read("date", "01/02/2026", { dateOrder }))).toEqual([
    "2026-02-01",
    "2026-01-02",
  ]);
  expect(["dot", "comma"].map((decimalMark) => read("decimal", "1,234", { decimalMark }))).toEqual(["1234", "1.234"]);
});

test("a dot after a currency's letters is no decimal mark", () => {
  expect(read("money", "1.2505E+03 EUR")).toEqual({ amount: "1250.50", currency_code: "EUR" });
  expect(read("money", "kr.100", { currencyCode: "DKK" })).toEqual({ amount: "100.00", currency_code: "DKK" });
});
