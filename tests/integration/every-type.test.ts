import { expect, test } from "vitest";
import { FIELD_TYPES } from "~/model/field-types";
import { examplesFor, inSections, isShown } from "../support/examples";
import { field, openValues, saved, section } from "../support/merchant";
import { textsOfSheet } from "../support/sheets";
import { newShop } from "../support/test-shop";
import { codeForGlobal, inLiquid, textsIn, withoutLabels } from "../support/theme-code";
import { dryRun, exported, imported, NO_CHANGES } from "../support/transfer";

const SHAPES = {
  alone: { section: { repeatable: false }, field: {}, served: (rows, name) => rows[0].values[name] },
  repeated: {
    section: { repeatable: false },
    field: { repeatable: true },
    served: (rows, name) => rows[0].values[name][0],
  },
  "in a repeatable section": { section: {}, field: {}, served: (rows, name) => rows[0].values[name] },
};

const cases = ["native", "accentuate"].flatMap((syntax) => Object.keys(SHAPES).map((shape) => [syntax, shape]));

test.each(cases)(
  "every type in %s syntax, %s, is stored, served, printed by its Liquid, and comes back from a sheet",
  async (syntax, shapeName) => {
    const [shop, shape] = [await newShop("empty"), SHAPES[shapeName]];
    const examples = Object.entries(await examplesFor(shop));
    expect(examples.map(([type]) => type).sort()).toEqual(Object.keys(FIELD_TYPES).sort());
    saved(await shop.act("set-syntax", { value: syntax }));

    const allowed = examples.filter(([type]) => !shape.field.repeatable || isShown(type));
    for (const [name, part] of Object.entries(inSections(allowed))) {
      const fields = part.map(([type, { rules }]) => field(`a_${type}`, { type, rules, ...shape.field }));
      saved(await shop.act("save-definition", { value: section(name, fields, shape.section), version: null }));
      const cells = part.map(([type, { value }]) => [`a_${type}`, value]);
      const value =
        shape.section.repeatable === false
          ? Object.fromEntries(cells.map(([key, cell]) => [key, [{ key: "a", values: { [key]: cell } }]]))
          : { [name]: [{ key: "a", values: Object.fromEntries(cells) }] };
      const input = { name, version: (await openValues(shop, name)).version, value };
      const result = saved(await shop.act("save-values", input));

      // Whatever Shopify made of the values, the page gets what the save answered, and neither is a change or a conflict.
      const { adminWrites } = await shop.stats();
      expect(await openValues(shop, name)).toMatchObject({ ...result, problems: [] });
      saved(await shop.act("save-values", input));
      saved(await shop.act("save-values", { name, ...result }));
      expect((await shop.stats()).adminWrites).toBe(adminWrites);

      const rows = (await shop.proxy()).sections[name];
      const html = withoutLabels(await shop.liquid((await codeForGlobal(shop, name)).liquid));
      expect(html).not.toMatch(/<script|<img src=x|<img[^>]* onerror=console|href="javascript/);
      for (const [type, example] of part) {
        const { served = example.value } = example;
        const { shows, markup } = inLiquid(type, example);
        expect({ [type]: shape.served(rows, `a_${type}`) }).toMatchObject({ [type]: served });
        if (!isShown(type)) continue;
        const printed = html.split(`<div class="global-a_${type}">`)[1]?.split('<div class="global-')[0] ?? "";
        expect([type, printed]).toEqual([type, expect.stringMatching(/\w/)]);
        expect([type, printed]).toEqual([type, expect.stringContaining(markup)]);
        for (const text of shows)
          expect([type, textsIn(printed).join(" ")]).toEqual([type, expect.stringContaining(text)]);
      }

      const { version } = await openValues(shop, name);
      const targets = [`section:${name}`, ...(shape.section.repeatable === false ? ["globals"] : [])];
      const [format, otherFormat] = syntax === "native" ? ["xlsx", "csv"] : ["csv", "xlsx"];
      let file;
      for (const target of targets) {
        file = await exported(shop, target, format);
        const other = await exported(shop, target, otherFormat);
        // Both read alike, so one import job answers for both.
        expect(await textsOfSheet(other)).toEqual(await textsOfSheet(file));
        expect(await dryRun(shop, target, other)).toMatchObject(NO_CHANGES);
      }
      // Into an emptied section, each cell has to be read for what it says.
      const emptied = Object.fromEntries(
        Object.keys(value).map((key) => [key, shapeName === "alone" ? [{ key: "#0", keyless: true, values: {} }] : []]),
      );
      saved(await shop.act("save-values", { name, version, value: emptied }));
      expect(await imported(shop, targets.at(-1), file)).toMatchObject({ status: "done", errors: [] });
      expect((await shop.proxy()).sections[name]).toEqual(rows);
    }
    if (syntax === "native")
      expect(Object.keys(await shop.definitions("SHOP")).length).toBeGreaterThanOrEqual(allowed.length);
  },
);
