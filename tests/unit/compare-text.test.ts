import { expect, test } from "vitest";
import { isSameText, matchesSearch } from "~/model/base/compare-text";

test.each([
  ["Women's", "Women’s"],
  ['The "best"', "the “BEST”"],
  ["İndirim", "indirim"],
  ["IŞIK", "ışık"],
  ["Straße", "STRASSE"],
  ["ΚΑΦΕΣ", "καφές"],
  ["ЧАЙ", "чай"],
  ["Caf\u00e9", "Cafe\u0301"],
  ["ＳＡＬＥ", "sale"],
  ["gift\u00a0card", " gift \t\u3000card\u200b"],
  ["8–10", "8-10"],
])("“%s” is the same text as “%s”", (one, other) => {
  expect(isSameText(one, other)).toBe(true);
});

test.each([
  ["resume", "résumé"],
  ["чай", "чаи"],
  ["がき", "かき"],
  ["gift card", "giftcard"],
])("“%s” isn't “%s”", (one, other) => {
  expect(isSameText(one, other)).toBe(false);
});

test("a search finds every word that was typed, in any order", () => {
  expect(matchesSearch("Maker's pick", "PICK maker’s")).toBe(true);
  expect([matchesSearch("Crème", "creme"), matchesSearch("Creme", "crème")]).toEqual([true, false]);
  expect(matchesSearch("Οδοστρωτήρας", "ΟΔΟΣ")).toBe(true);
  expect(matchesSearch("Maker's pick", "maker choice")).toBe(false);
});
