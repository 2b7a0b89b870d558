import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FIELD_TYPES } from "~/model/field-types";
import { publicView } from "~/model/content/public/public-view.server";
import { isAlreadyStored } from "~/model/content/codec/compare-content";
import { encodeTable } from "~/model/content/codec/encode";
import { resolveReference } from "~/model/content/public/resolve";
import { newId } from "~/model/content/definitions/ids";
import { TARGETS, VALID_INPUTS } from "../support/field-values";
import { memoryShop, SEED } from "../support/memory-shop";
import { field, section } from "../support/merchant";

const view = publicView({ targets: TARGETS, locales: ["en", "fr"] });

describe.each(["native", "accentuate"])("in %s syntax", (syntax) => {
  describe.each(Object.keys(FIELD_TYPES))("a %s value", (type) => {
    const { input, rules } = VALID_INPUTS[type];
    const definition = field("value", { type, rules });
    const shapes = {
      alone: { global: definition, maxLength: 1 },
      repeated: { global: { ...definition, repeatable: true }, maxLength: 5 },
      "in a section": { global: section("rows", [definition]), maxLength: 5 },
    };

    test.each(Object.entries(shapes))("survives the codec %s", (_shape, { global, maxLength }) => {
      const property = fc.property(fc.array(fc.option(input), { minLength: 1, maxLength }), (inputs) => {
        const shop = memoryShop([global], syntax);
        const rows = inputs.map((value) => ({ key: newId(), values: { value } }));
        expect(shop.save(rows)).toEqual({});

        const stored = shop.table();
        const empty = FIELD_TYPES[type].stored[syntax].absent ?? null;
        const canonical = inputs.map((value) => (value === null ? empty : FIELD_TYPES[type].parse(value)));
        const decoded = stored.rows.map(({ values }) => values.value);
        const published = (values) => values.map((value) => view(stored.table.fields[0], value));
        expect(published(decoded)).toEqual(published(canonical));
        expect(published(decoded).map((value) => value === null)).toEqual(canonical.map((value) => value === null));
        // Only the types that point at resources keep just a part, the id or the handle.
        if (!FIELD_TYPES[type].targets) expect(decoded).toEqual(canonical);
        expect(canonical.map((value) => value && FIELD_TYPES[type].parse(value))).toEqual(canonical);
        expect(stored.problems).toEqual([]);
        expect(isAlreadyStored(stored, rows)).toBe(true);
        expect(encodeTable(stored, stored.rows).changes).toEqual([]);
      });
      fc.assert(property, { seed: SEED, numRuns: 60 });
    });
  });

  test("after any edits, a sticky reference resolves to its own row or to nothing", () => {
    const step = fc.record({
      action: fc.constantFrom("add", "duplicate", "edit", "move", "delete"),
      at: fc.nat(),
      to: fc.nat(),
      title: fc.option(fc.constantFrom("Organic", "Vegan", "Fair trade")),
      saves: fc.boolean(),
    });
    const property = fc.property(fc.array(step, { minLength: 1, maxLength: 40, size: "max" }), (steps) => {
      const shop = memoryShop([section("rows", [field("title"), field("serial")])], syntax);
      const everAdded = new Set<string>();
      let rows = [];
      for (const [serial, { action, at, to, title, saves }] of steps.entries()) {
        const index = at % Math.max(1, rows.length);
        const row = rows[index];
        if (action === "add" || !row) rows = [...rows, { key: newId(), values: { title, serial: `s${serial}` } }];
        else if (action === "duplicate") rows = rows.toSpliced(index, 0, { ...row, key: newId() });
        else if (action === "edit") rows = rows.with(index, { ...row, values: { ...row.values, title } });
        else if (action === "move") rows = rows.toSpliced(index, 1).toSpliced(to % rows.length, 0, row);
        else rows = rows.toSpliced(index, 1);
        for (const { key } of rows) everAdded.add(key);
        if (!saves && serial < steps.length - 1) continue;

        expect(shop.save(rows)).toEqual({});
        const content = shop.content();
        for (const key of everAdded) {
          const resolved = resolveReference(content, { section: "rows", key });
          expect(resolved?.values).toEqual(rows.find((candidate) => candidate.key === key)?.values);
        }
        rows = shop.table().rows;
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 200 });
  });
});

test("nothing that others may store makes reading throw", () => {
  const types = Object.keys(FIELD_TYPES);
  const globals = [
    section(
      "rows",
      types.map((type) => field(`a_${type}`, { type })),
    ),
    ...types.map((type) => field(`b_${type}`, { type })),
  ];
  const names = ["rows", ...types.flatMap((type) => [`a_${type}`, `b_${type}`])];
  const stored = fc.tuple(
    fc.constantFrom("json", "json_string", "string", "money"),
    fc.oneof(
      fc.json(),
      fc.string(),
      fc.array(fc.jsonValue()).map((cells) => JSON.stringify(cells)),
    ),
  );
  const property = fc.property(fc.dictionary(fc.constantFrom(...names), stored), (metafields) => {
    const shop = memoryShop(globals);
    for (const [name, [type, value]] of Object.entries(metafields)) shop.put(`globals.${name}`, type, value);
    expect(Object.keys(shop.content().fields)).toHaveLength(types.length);
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
});
