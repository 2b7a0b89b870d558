import { createHmac } from "node:crypto";
import { parseFragment } from "parse5";
import { expect, test } from "vitest";
import { FIELD_TYPES } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import { htmlToTree } from "~/model/field-types/rich_text/from-html";
import { treeToHtml } from "~/model/field-types/rich_text/to-html";
import { readTree } from "~/model/field-types/rich_text/tree";
import { publicView } from "~/model/content/public/public-view.server";
import { sheetFormFor } from "~/model/field-types/server-side.server";
import { checkCell } from "~/model/content/values/cells";
import { decodeGlobal } from "~/model/content/shop/shop-state";
import { encodeTable } from "~/model/content/codec/encode";
import { Refusal } from "~/model/base/errors";
import { indexMetafields } from "~/model/base/metafield";
import { PlainValueParser } from "~/model/content/custom-data/plain-values";
import { buildContent } from "~/model/content/public/public-content";
import { blankField, blankReferenceField, blankSection } from "~/model/content/definitions/schema";
import { parseSchema } from "~/model/content/definitions/schema-format";
import { signatureCheck, verifyProxyQuery } from "~/projections/storefront/proxy-signature";
import { chooseSheet, withSamples } from "~/features/transfer/files/open-sheet.server";
import { withReceivedFile } from "~/platform/http/receive-file.server";
import { tidy } from "~/features/transfer/files/sheet";
import { ReferenceNames } from "~/features/transfer/references/reference-names";
import { proxySignature } from "../../sandbox/app-proxy.ts";
import { VALID_INPUTS } from "../support/field-values";
import { workbook } from "../support/transfer";
import fc from "fast-check";
import { parseJson } from "~/model/base/json";

// FUZZ_RUNS=20000 FUZZ_SEED=… npm test -- fuzz searches further.
const SETTINGS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 400) };
const TYPES = Object.keys(FIELD_TYPES);
const wordsFrom = (...words: string[]) =>
  fc
    .array(fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...words) }, fc.string({ unit: "binary", maxLength: 3 })), {
      maxLength: 12,
    })
    .map((parts) => parts.join(""));

const KEYS = [
  "type",
  "children",
  "value",
  "url",
  "id",
  "key",
  "index",
  "unit",
  "amount",
  "currency_code",
  "header",
  "rows",
  "markdown",
  "src",
  "text",
  "__proto__",
  "constructor",
];
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      null,
      true,
      0,
      -1,
      1.5,
      1e21,
      "",
      "root",
      "paragraph",
      "text",
      "link",
      "1",
      "USD",
      "grams",
      "javascript:x",
      "gid://shopify/Product/1",
      "\ud800",
    ),
    fc.array(tie("json"), { maxLength: 3 }),
    fc.array(fc.tuple(fc.constantFrom(...KEYS), tie("json")), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));

/** A valid text with a piece cut out or put in. */
const damaged = (valid) =>
  fc
    .tuple(valid, fc.nat(), fc.nat(4), wordsFrom('"', "{", "]", ",", "null", "-", "9"))
    .map(
      ([text, at, length, extra]) =>
        text.slice(0, at % (text.length + 1)) + extra.slice(0, 3) + text.slice((at % (text.length + 1)) + length),
    );

function stateWith(global, stored) {
  const metafields = Object.entries(stored).map(([key, [type, value]]) => ({
    namespace: "globals",
    key,
    type,
    value,
    compareDigest: "d",
  }));
  return {
    shopId: "1",
    metafields: indexMetafields(metafields),
    schema: { syntax: "native", globals: [global], referenceFields: [] },
    isSchemaKnown: true,
    readOnly: null,
  };
}

test.each(TYPES)("whatever is stored for a %s field is read, served, and left as it is by a save of it", (type) => {
  const text = fc.oneof(
    json.map((value) => JSON.stringify(value)),
    damaged(VALID_INPUTS[type].input.map((value) => JSON.stringify(value))),
  );
  const property = fc.property(
    text,
    fc.constantFrom("json", "json_string", "string"),
    fc.boolean(),
    (value, metafieldType, repeatable) => {
      const field = { ...blankField(), name: "it", type, repeatable };
      const state = stateWith(field, { it: [metafieldType, value] });
      const [table] = decodeGlobal(state, field);
      expect(JSON.stringify(buildContent(state, { view: publicView({ targets: {}, locales: ["en"] }) }))).not.toMatch(
        /href=\\"javascript:/,
      );
      const meaning = (stored) => JSON.stringify(JSON.parse(stored), (_key, part) => (part === "" ? null : part));
      for (const change of encodeTable(table, table.rows).changes.filter(({ namespace }) => namespace === "globals"))
        expect(meaning(change.value)).toBe(meaning(value));
    },
  );
  fc.assert(property, { ...SETTINGS, numRuns: Math.ceil(SETTINGS.numRuns / 4) });
});

test("a schema text is whole with all that it lists, or says that it is damaged", () => {
  const valid = JSON.stringify({
    formatVersion: 1,
    globals: [{ ...blankSection(), name: "faq", fields: [{ ...blankField(), name: "q" }] }],
    referenceFields: [{ ...blankReferenceField("product", "native"), name: "picks" }],
  });
  const conditions = new Set();
  const property = fc.property(damaged(fc.constant(valid)), (text) => {
    const [{ schema, condition }, json] = [parseSchema(text), parseJson(text)];
    conditions.add(condition);
    if (json === undefined) expect(condition).toBe("damaged");
    if (text === valid) expect(condition).toBe("whole");
    if (condition !== "whole") return;
    for (const list of ["globals", "referenceFields"]) expect(schema[list]).toHaveLength(json[list]?.length ?? 0);
  });
  fc.assert(property, { ...SETTINGS, examples: [[valid]] });
  expect([...conditions]).toEqual(expect.arrayContaining(["whole", "damaged"]));
});

test("any cell gives a value or a message, for every type", () => {
  const text = wordsFrom(
    "1",
    "0",
    "000",
    ",",
    ".",
    "-",
    "/",
    " ",
    "|",
    "\n",
    "E+",
    ":",
    "T",
    "2026",
    "12",
    "Jul",
    "kg",
    "€",
    '"',
    "[",
    "{",
    "}",
    "]",
    "<p>",
    "en: ",
    "https://a.b",
  );
  const context = {
    validations: {},
    currencyCode: "USD",
    timeZone: "Europe/Berlin",
    nameOf: () => "",
    find: () => new Invalid("None."),
  };
  const property = fc.property(text.map(tidy).filter(Boolean), (cell) => {
    for (const type of TYPES) {
      const input = sheetFormFor(type).read(cell, context);
      const value = input instanceof Invalid ? input : checkCell({ ...blankField(), type }, input);
      if (value instanceof Invalid) expect(value.message).toMatch(/\w/);
      else if (value !== null) expect(FIELD_TYPES[type].parse(value)).toEqual(value);
    }
  });
  fc.assert(property, SETTINGS);
});

test("references to rows of any titles and keys are spelled so that they read back as the same rows", () => {
  const awkward = wordsFrom(
    "a",
    "A",
    " ",
    "|",
    "\n",
    "[clear]",
    "[",
    "rows:",
    "k1",
    "rows#1",
    "#N/A",
    "%7C",
    "'",
    "(unreadable)",
    "rows",
    " (all rows)",
  );
  const rows = fc.uniqueArray(fc.tuple(awkward.filter(Boolean), awkward), {
    minLength: 1,
    maxLength: 5,
    selector: ([key]) => key.toWellFormed(),
  });
  const property = fc.property(rows, fc.boolean(), awkward, (pairs, sticky, noise) => {
    const section = {
      ...blankSection(),
      name: "rows",
      label: "rows",
      sticky,
      fields: [{ ...blankField(), name: "title" }],
    };
    const state = stateWith(section, {
      rows: ["json", JSON.stringify(pairs.map(([key], index) => ({ key, index })))],
      title: ["json", JSON.stringify(pairs.map(([, title]) => title))],
    });
    const names = new ReferenceNames(state, blankReferenceField("product", "native"));
    const entries = pairs.map(([key], index) => ({ section: "rows", ...(sticky ? { key } : { index }) }));
    for (const list of [entries, ...entries.map((entry) => [entry])])
      expect(names.read(tidy(names.spell(list)), [])).toEqual(list);
    const read = names.read(noise, entries);
    expect(read instanceof Invalid || Array.isArray(read)).toBe(true);
  });
  fc.assert(property, SETTINGS);
});

test("any HTML gives valid rich text, whose own HTML holds nothing that runs", () => {
  const tags = ["p", "b", "i", "ul", "ol", "li", "h1", "a", "script", "table", "td", "svg", "template", "pre"].flatMap(
    (tag) => [`<${tag}>`, `</${tag}>`],
  );
  const html = wordsFrom(
    ...tags,
    "<br>",
    '<a href="javascript:x">',
    '<a href=" https://a.b/\\"onclick=x">',
    "<img src=x onerror=x>",
    "<!--",
    "&lt;",
    "text",
    " ",
  );
  const faultsIn = ({ childNodes = [], tagName, attrs = [] }) => [
    ...(tagName && !/^(p|h[1-6]|ul|ol|li|a|strong|em|br)$/.test(tagName) ? [tagName] : []),
    ...attrs.filter(({ name, value }) => !["href", "title"].includes(name) || /^\s*javascript:/i.test(value)),
    ...childNodes.flatMap(faultsIn),
  ];
  const property = fc.property(html, (source) => {
    const { tree } = htmlToTree(source);
    expect([readTree(tree), faultsIn(parseFragment(treeToHtml(tree)))]).toEqual([tree, []]);
  });
  fc.assert(property, SETTINGS);
});

test("a proxy request passes if Shopify signed it, and never once it is altered", () => {
  const isSigned = signatureCheck("secret");
  const parameters = fc.array(
    fc.tuple(wordsFrom("a", "B", "_", "é", "only"), wordsFrom("=", "&", ",", "%", "+", " ", "1")),
    { maxLength: 4 },
  );
  const property = fc.property(
    parameters,
    wordsFrom("&", "=", "%", "%ff", "signature=", "shop=", "?"),
    (pairs, noise) => {
      const params = new URLSearchParams([
        ...pairs,
        ["shop", "a.myshopify.com"],
        ["timestamp", String(Math.floor(Date.now() / 1000))],
      ]);
      const signed = `?${params}&signature=${proxySignature(params, "secret")}`;
      expect(verifyProxyQuery(signed, isSigned)?.shop).toBe("a.myshopify.com");
      const forged = createHmac("sha256", "guess").update(noise).digest("hex");
      for (const altered of [
        signed.replace("a.myshopify", "b.myshopify"),
        `${signed}&extra=${noise}`,
        `?${params}&signature=${forged}`,
        `?${noise}`,
      ])
        expect(verifyProxyQuery(altered, isSigned)).toBeUndefined();
    },
  );
  fc.assert(property, SETTINGS);
});

test("entries that point at each other in any way give a bounded value", () => {
  const ids = Array.from({ length: 40 }, (_unused, number) => String(number));
  const property = fc.property(fc.array(fc.subarray(ids), { minLength: 40, maxLength: 40 }), (links) => {
    const fieldsOf = (id) => [{ key: "next", type: "list.metaobject_reference", value: JSON.stringify(links[id]) }];
    const parsed = new PlainValueParser((id) => ({ plain: { id }, fields: fieldsOf(id) })).parse(fieldsOf(0));
    expect([parsed.next.length, JSON.stringify(parsed).length < 5_000_000]).toEqual([links[0].length, true]);
  });
  fc.assert(property, { ...SETTINGS, numRuns: 5 });
});

test("a damaged file is read or refused with a message, and never crashes the reader", async () => {
  const rules = {
    columnsIn: (headings) => headings.map((heading) => (heading === "Handle" ? heading : undefined)),
    headerNeeds: "Handle",
    sheetNames: [],
  };
  const files = [
    Buffer.from('Handle,Note\r\ntea,"a ""b"", c"\r\n'),
    Buffer.from("\ufeffHandle\tNote\ntea\té\n", "utf16le"),
    await workbook({ Data: [["Handle"], ["tea", 1, new Date(0)]] }),
  ];
  let readDespiteDamage = 0;
  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
    async (file, changes) => {
      const body = Buffer.from(file);
      for (const [at, byte] of changes) body[at % body.length] = byte;
      const outcome = await withReceivedFile(new Request("http://localhost", { method: "POST", body }), (received) =>
        withSamples(received, { locales: [] }, (samples) =>
          Array.fromAsync(chooseSheet(samples, rules).reading.rows()),
        ),
      ).catch((error) => error);
      if (body.equals(file)) expect(outcome.map(({ cells }) => cells[0])).toEqual(["Handle", "tea"]);
      else if (Array.isArray(outcome)) readDespiteDamage += 1;
      else expect(outcome).toBeInstanceOf(Refusal);
    },
  );
  await fc.assert(property, {
    ...SETTINGS,
    numRuns: Math.ceil(SETTINGS.numRuns / 2),
    examples: files.map((file) => [file, []]),
  });
  expect(readDespiteDamage).toBeGreaterThan(0);
});
