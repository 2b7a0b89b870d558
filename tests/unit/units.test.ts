import { expect, test } from "vitest";
import { fragment } from "~/model/field-types/contracts/render-contract";
import { headingInBothUnits, inBothUnits } from "~/model/render/units";

/** The text as it reads in the unit that wasn't written. */
const switched = ({ html }) =>
  html.replaceAll(/<span data-unit="\w+">.*?<\/span><span data-unit="\w+">(.*?)<\/span>/g, "$1");

test.each([
  ["92 cm", "", "36.2 in"],
  ["86–90cm", "", "33.9–35.4 in"],
  ["92,5 CM", "", "36,4 in"],
  ["1,000 cm", "", "393.7 in"],
  ["10 x 20 cm", "", "3.9 x 7.9 in"],
  ['36 1/2"', "", "92.7 cm"],
  ["36½ inches", "", "92.7 cm"],
  ["3/4 in", "", "1.9 cm"],
  ["30/32 in", "", "76.2/81.3 cm"],
  ["up to 5 in.", "", "up to 12.7 cm."],
  ["86 - 90", "Chest (cm)", "33.9 - 35.4"],
  ["<60", "Waist, cm", "&#60;23.6"],
  ["34", "Chest (in)", "86.4"],
  ["M", "Chest (cm)", "M"],
  ["up to 110", "Chest (cm)", "up to 43.3"],
  ["approx. 90 and over", "Waist, cm", "approx. 35.4 and over"],
  ["96 (EU 48)", "Chest (cm)", "96 (EU 48) (cm)"],
  ["2XL", "Chest (cm)", "2XL"],
  ["1.65 m", "Height (cm)", "1.65 m"],
  [`5'11"`, "", "180.3 cm"],
  [`5'4" – 5 ft 7 in`, "", "162.6 cm – 170.2 cm"],
  ["180 cm (71 in)", "Height (cm)", "180 cm (71 in)"],
  ["38", "EU size", "38"],
  ["3", "Pieces in a box", "3"],
  ["2 in 1", "", "2 in 1"],
  ["5 in stock & 7 more", "", "5 in stock &#38; 7 more"],
])("%s under “%s” becomes %s", (text, heading, expected) => {
  expect(switched(inBothUnits(fragment([text]), heading))).toBe(expected);
});

test("a heading changes its unit and nothing else, and markup stays text", () => {
  const headings = ["Chest (cm)", "Length in inches", "Made in Italy", "<b>cm"];
  expect(headings.map(headingInBothUnits).map(switched)).toEqual([
    "Chest (in)",
    "Length in cm",
    "Made in Italy",
    "&#60;b&#62;in",
  ]);
});
