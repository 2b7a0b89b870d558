import { expect, vi } from "vitest";
import { define, defineReferenceField, field, openValues, saved, section } from "../merchant";
import { answerTo, newShop, type TestShop } from "../test-shop";
import { PRODUCTS, RULED, type ModelGlobal, type ShopModel } from "./shop-model";

/** The field that holds a global's texts. A section's keeps its name when the section is renamed. */
export const columnOf = ({ form, name }: ModelGlobal) => (form === "list" ? name : `${form}_text`);

export function entryFor(global: ModelGlobal, rows, index: number) {
  if (global.form === "list") return { field: global.name, index };
  return { section: global.name, ...(global.form === "sticky" ? { key: rows[index].key } : { index }) };
}

export class RealShop {
  shop: TestShop;
  syntax: string;
  /** Whether the last action asked about making something public. */
  wasAskedToPublish = false;

  static async open(model: ShopModel, syntax: string, stack) {
    const shop = await newShop("empty", stack);
    saved(await shop.act("set-syntax", { value: syntax }));
    for (const global of model.content.globals) {
      const { form, name, rows } = global;
      const column = columnOf(global);
      const fields = [field(column)];
      saved(
        await define(
          shop,
          form === "list" ? field(name, { repeatable: true }) : section(name, fields, { sticky: form === "sticky" }),
        ),
      );
      const { save } = await openValues(shop, name);
      saved(await save(rows.map(({ id, text }) => ({ key: `row${id}`, values: { [column]: text } }))));
      // Accentuate leaves a section that isn't sticky without a row table.
      if (syntax === "accentuate" && form === "positional") await shop.erase(`globals.${name}`);
    }
    saved(await defineReferenceField(shop, { name: "picks" }));
    return Object.assign(new RealShop(), { shop, syntax });
  }

  /** Agrees to every question, with the first options unless `choose` names others. */
  async act(action: string, input: object, choose = /(?:)/) {
    this.wasAskedToPublish = false;
    for (let answer, turns = 0; turns < 12; turns += 1) {
      const reply = await this.shop.act(action, { ...input, answer });
      if (reply.status !== "question") return reply;
      const { question } = reply;
      this.wasAskedToPublish ||= /public/.test(question.title);
      const offering = question.decisions.filter(({ options }) => options.some(({ label }) => choose.test(label)));
      answer = answerTo(question, Object.fromEntries(offering.map(({ id }) => [id, choose])));
    }
    throw new Error(`${action} keeps asking.`);
  }

  async served(handles = PRODUCTS) {
    const { product } = await this.shop.proxy(`/references?product=${handles}`);
    const textsOn = (handle) =>
      (product[handle]["custom.picks"] ?? []).map(({ value, values }) => value ?? Object.values(values)[0]);
    return handles.map(textsOn);
  }

  /** As a theme would print them: by key where there is one, else by index. */
  async printed(model: ShopModel) {
    const read = (name) => `shop.metafields.globals.${name}${this.syntax === "native" ? ".value" : ""}`;
    const branches = model.content.globals.map(
      (global) => `{% when '${global.name}' %}{% assign texts = ${read(columnOf(global))} %}{% assign index = r.index %}
      {% if r.key %}{% assign index = ${read(global.name)} | where: 'key', r.key | map: 'index' | first %}{% endif %}
      {% if index != nil %}{{ texts[index] }}{% endif %}`,
    );
    const template = `{% assign m = product.metafields.custom.picks %}{% assign all = m.value.references | default: m.references %}
      {% for r in all %}{% assign name = r.field | default: r.section %}{% case name %}${branches.join("")}{% endcase %} {% endfor %}`;
    return Promise.all(
      PRODUCTS.map(async (product) => (await this.shop.liquid(template, product)).match(/\S+/g) ?? []),
    );
  }

  async expectNoSecret(model: ShopModel) {
    const everything = JSON.stringify([await this.shop.proxy("/config?include=definitions"), await this.served()]);
    expect(
      [...model.secrets].filter((text) => everything.includes(`"${text}"`)),
      "served, but last seen as private",
    ).toEqual([]);
  }

  async expectAsModelled(model: ShopModel) {
    await this.expectNoSecret(model);
    const stored = await this.shop.metafields();
    const { globals } = JSON.parse(stored["global_fields.schema"].value);
    const found = model.content.globals.map((global, index) => ({
      name: globals[index].name,
      type: (globals[index].fields?.[0] ?? globals[index]).type,
      isPrivate: globals[index].private ?? false,
      texts: JSON.parse(stored[`globals.${columnOf(global)}`]?.value ?? "[]"),
    }));
    expect(found, "what was acknowledged").toEqual(
      model.content.globals.map(({ name, type, isPrivate, rows }) => ({
        name,
        type,
        isPrivate,
        texts: rows.map(({ text }) => text),
      })),
    );
    const { fields, sections } = await this.shop.proxy("/config?locale=fr");
    expect(
      model.content.globals.map(
        (global) => fields[global.name] ?? sections[global.name]?.map(({ values }) => values[columnOf(global)]),
      ),
      "the rows in French",
    ).toEqual(
      model.content.globals.map(({ isPrivate, rows }) =>
        isPrivate ? undefined : rows.map(({ id, text }) => model.content.french[id] ?? text),
      ),
    );
    expect(await this.served(), "the rows on products").toEqual(PRODUCTS.map((product) => model.shownOn(product)));
    await expect.poll(() => this.served([RULED]), { message: "the rule's row" }).toEqual([model.shownOn(RULED)]);
    const inLiquid = PRODUCTS.map((product) => model.shownOn(product, { withPrivate: true }));
    await vi.waitFor(async () => expect(await this.printed(model), "the rows in Liquid").toEqual(inLiquid), {
      timeout: 30_000,
      interval: 200,
    });
  }
}
