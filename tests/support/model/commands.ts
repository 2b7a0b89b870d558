import fc from "fast-check";
import { expect } from "vitest";
import { activity, openDefinition, openOwner, openValues, saved, withCell } from "../merchant";
import { answerTo } from "../test-shop";
import { exportedRows, previewed } from "../transfer";
import { columnOf, entryFor, type RealShop } from "./real-shop";
import { PRODUCTS, RULED, type ShopModel } from "./shop-model";
import { putRule } from "../rules";
import { endNow } from "../schedules";
import { translate, translationOf } from "../translations";

/** What a command is drawn with: a global, a row of it, a product and a coin. */
const choices = fc.record({ at: fc.nat(2), row: fc.nat(5), product: fc.constantFrom(...PRODUCTS), coin: fc.boolean() });

async function saveRows(real: RealShop, global, change, choose?: RegExp) {
  const { rows, version } = await openValues(real.shop, global.name);
  return real.act("save-values", { name: global.name, version, value: { [global.name]: change(rows) } }, choose);
}

async function redefine(real: RealShop, global, change) {
  const { value, version } = await openDefinition(real.shop, global.name);
  saved(await real.act("save-definition", { value: { ...value, ...change(value) }, version }));
}

const newest = async ({ shop }: RealShop) => (await activity(shop)).entries[0];
const rotated = (rows, by: number) => [...rows.slice(by), ...rows.slice(0, by)];
const isPicked = (model: ShopModel, product, at, id) =>
  model.content.picks[product].some((pick) => pick.global === at && pick.row === id);

async function undo(real: RealShop, id: string) {
  const outcome = await real.act("undo-job", { id });
  if (outcome.status === "saved")
    expect(await real.shop.finished(outcome.result)).toMatchObject({ status: "done", error: null });
  return outcome;
}

async function expectNoWrongRow(model: ShopModel, real: RealShop) {
  await real.expectNoSecret(model);
  for (const [place, texts] of (await real.served()).entries())
    expect(model.shownOn(PRODUCTS[place]), "the rows midway").toEqual(expect.arrayContaining(texts));
}

/** Each does something to the real shop, and the same to the model. `index` is that of a row which exists. */
const COMMANDS = {
  async edit(model, real, { at, global, index }) {
    const [text, row] = [model.newText(), global.rows[index]];
    saved(await saveRows(real, global, (rows) => withCell(rows, index, { [columnOf(global)]: text })));
    const { id, changeId } = await newest(real);
    model.edits.push({ changeId, at, row: row.id, from: row.text, to: text, type: global.type });
    model.change(() => (row.text = text));
    model.versions.push({ id, at, type: global.type, rows: structuredClone(global.rows) });
  },

  async add(model, real, { global, index }) {
    const row = model.newRow();
    saved(
      await saveRows(real, global, (rows) =>
        rows.toSpliced(index, 0, { key: `row${row.id}`, values: { [columnOf(global)]: row.text } }),
      ),
    );
    model.change(() => global.rows.splice(index, 0, row));
  },

  async reorder(model, real, { global, index }) {
    saved(await saveRows(real, global, (rows) => rotated(rows, index || 1)));
    model.change(() => (global.rows = rotated(global.rows, index || 1)));
  },

  async delete(model, real, { at, global, index, coin: leaves }) {
    if (global.rows.length < 2) return;
    saved(await saveRows(real, global, (rows) => rows.toSpliced(index, 1), leaves ? /^Leave/ : undefined));
    model.change(() => {
      const deleted = global.rows.splice(index, 1);
      if (!leaves) model.dropPicksOf(at, deleted);
    });
  },

  async pick(model, real, { at, global, index, product, coin: replaces }) {
    const pick = { global: at, row: global.rows[index].id };
    if (isPicked(model, product, at, pick.row)) return;
    const { lists, save } = await openOwner(real.shop, product);
    const entry = entryFor(global, (await openValues(real.shop, global.name)).rows, index);
    const keep = (list) => (replaces ? list.slice(-2) : list);
    saved(await save({ "custom.picks": [...keep(lists.value["custom.picks"]), entry] }));
    model.change(({ picks }) => (picks[product] = [...keep(picks[product]), pick]));
  },

  async rule(model, real, { at, global, index }) {
    const pick = { global: at, row: global.rows[index].id };
    if (isPicked(model, RULED, at, pick.row)) return;
    const entry = entryFor(global, (await openValues(real.shop, global.name)).rows, index);
    await putRule(real.shop, "tagged", { field: "custom.picks", entries: [entry] });
    model.change(({ picks }) => (picks[RULED] = [pick]));
  },

  async retag(model, real) {
    model.isTagged = !model.isTagged;
    await real.shop.updateProduct(RULED, { tags: model.isTagged ? ["vegan"] : [] });
  },

  /** Starts a schedule on one cell. Several may be live on the same. */
  async startSchedule(model, real, { at, global, index }) {
    const name = model.newText();
    const { rows, version } = await openValues(real.shop, global.name);
    const value = { [global.name]: withCell(rows, index, { [columnOf(global)]: name }) };
    const target = { label: name, startsAt: "2020-01-01T00:00", endsAt: "2090-01-01T00:00" };
    saved(await real.act("save-for-later", { name: global.name, version, value, target }));
    const row = global.rows[index];
    model.live.push({ name, at, row: row.id, from: row.text, wasPrivate: global.isPrivate });
    model.change(() => (row.text = name));
    model.beforeLast = undefined;
  },

  async endSchedule(model, real, { row: chosen }) {
    if (model.live.length === 0) return;
    const place = chosen % model.live.length;
    expect((await endNow(real.shop, model.live[place].name)).status).toBe("ended");
    model.change(() => model.endSchedule(place));
    model.beforeLast = undefined;
  },

  async translate(model, real, { global, index }) {
    const text = model.newText();
    const { value } = await translationOf(real.shop, global.name);
    await translate(
      real.shop,
      global.name,
      global.form === "list" ? value.with(index, text) : withCell(value, index, { [columnOf(global)]: text }),
    );
    model.change(({ french }) => (french[global.rows[index].id] = text));
  },

  async rename(model, real, { global }) {
    const to = `${global.form}_${model.newText()}`;
    saved(await real.act("rename", { from: global.name, to }));
    model.change(() => (global.name = to));
  },

  async retype(model, real, { global }) {
    const type = global.type === "text" ? "multiline" : "text";
    await redefine(real, global, ({ fields }) => (fields ? { fields: [{ ...fields[0], type }] } : { type }));
    model.change(() => (global.type = type));
  },

  async switchPrivacy(model, real, { global }) {
    await redefine(real, global, () => ({ private: !global.isPrivate }));
    model.change(() => (global.isPrivate = !global.isPrivate), global.isPrivate);
  },

  /** A sheet that edits one row and, replacing the section, turns the rows round. */
  async import(model, real, { global, index, coin: reverses }) {
    if (global.form === "list") return;
    const [target, old, text] = [`section:${global.name}`, global.rows[index].text, model.newText()];
    const [header, ...lines] = await exportedRows(real.shop, target);
    // Without keys a sheet can tell an edited row only by its place.
    const turns = reverses && lines.every(([key]) => key && !/^t\d+x$/.test(key));
    const sheet = [header, ...(turns ? lines.toReversed() : lines)].join("\n").replace(old, text);
    const job = await (await previewed(real.shop, target, sheet, "mode=replace")).run({});
    expect(job).toMatchObject({ status: "done", errors: [] });
    model.change(() => {
      global.rows[index].text = text;
      if (turns) global.rows.reverse();
    });
  },

  async undo(model, real) {
    const before = model.beforeLast;
    if (!before) return;
    saved(await undo(real, (await newest(real)).changeId));
    model.change(() => (model.content = before), real.wasAskedToPublish);
  },

  async undoEarlierEdit(model, real, { row: chosen }) {
    const edit = model.edits.at(-1 - chosen) ?? model.edits[0];
    if (!edit) return;
    const { rows, type } = model.content.globals[edit.at];
    const row = rows.find(({ id, text }) => id === edit.row && text === edit.to);
    const outcome = await undo(real, edit.changeId);
    expect([outcome.status, outcome.errors]).toEqual(
      row && type === edit.type
        ? ["saved", undefined]
        : ["invalid", { "": expect.stringContaining("nothing to undo") }],
    );
    if (outcome.status === "saved") model.change(() => (row.text = edit.from), real.wasAskedToPublish);
  },

  async restore(model, real, { row: chosen }) {
    const version = model.versions.at(-1 - chosen) ?? model.versions[0];
    const global = model.content.globals[version?.at];
    if (!version || global.type !== version.type) return;
    saved(await real.act("restore-version", { id: version.id, side: "after" }));
    const gone = global.rows.filter((row) => !version.rows.some(({ id }) => id === row.id));
    model.change(() => {
      global.rows = structuredClone(version.rows);
      model.dropPicksOf(version.at, gone);
    }, real.wasAskedToPublish);
  },

  /** An editor that was opened before another change must not overwrite it, nor say "Saved" for nothing. */
  async staleSave(model, real, drawn) {
    const { global, index, coin } = drawn;
    const { name } = global;
    const { rows, version } = await openValues(real.shop, name);
    const value = { [name]: withCell(rows, index, { [columnOf(global)]: model.newText() }) };
    await COMMANDS[coin ? "rename" : "edit"](model, real, drawn);
    expect((await real.act("save-values", { name, version, value })).status, "a stale save").toBe("conflict");
  },

  /** It knows nothing of pins. */
  async anotherAppPicks(model, real, { at, global, index, product }) {
    const { shop, syntax } = real;
    const entry = entryFor(global, (await openValues(shop, global.name)).rows, index);
    const references = [{ ...entry, index, theirs: model.newText() }];
    await shop.write("custom.picks", { references }, { product, type: syntax === "native" ? "json" : "json_string" });
    await shop.webhook("resources", "products/update", {
      id: (await shop.idOf(product)).split("/").at(-1),
      handle: product,
    });
    model.change(({ picks }) => (picks[product] = [{ global: at, row: global.rows[index].id }]));
    model.beforeLast = undefined;
  },

  async anotherAppEdits(model, real, { global, index }) {
    const [key, text] = [`globals.${columnOf(global)}`, model.newText()];
    const { type, value } = (await real.shop.metafields())[key];
    await real.shop.write(key, JSON.parse(value).with(index, text), { type });
    // Shopify sends no webhook for it. Opening Activity is one way that the app notices.
    await activity(real.shop);
    model.change(() => (global.rows[index].text = text));
  },

  /** Shopify fails at one of a reorder's writes. Meanwhile no product shows a row that wasn't picked for it. */
  async outage(model, real, { global, row: answered }, interrupt = () => undefined) {
    const { shop } = real;
    const { rows, version } = await openValues(shop, global.name);
    const input = { name: global.name, version, value: { [global.name]: rows.toReversed() } };
    const first = global.rows.length > 1 && (await shop.act("save-values", input));
    if (first.status === "question") {
      await shop.faults({ writeReplies: answered % 3 });
      const { job } = await shop.post("save-values", { ...input, answer: answerTo(first.question) });
      const hasEnded = async () => !["queued", "running"].includes((await shop.api(`jobs/${job.id}`)).status);
      await expect.poll(async () => (await shop.stats()).held > 0 || hasEnded()).toBe(true);
      await expectNoWrongRow(model, real);
      await shop.faults({ admin: "down", writeReplies: null });
      await interrupt();
      await expectNoWrongRow(model, real);
      await shop.faults({ admin: "ok" });
      expect(await shop.finished(job)).toMatchObject({ status: "done" });
    } else {
      if (first) saved(first);
      await interrupt();
    }
    model.change(() => global.rows.reverse());
  },

  restart(model, real, drawn) {
    return COMMANDS.outage(model, real, drawn, () => real.shop.control("restart-app", { signal: "SIGKILL" }));
  },
};

// A restart takes as long as twenty other steps.
const WEIGHTS = { pick: 30, startSchedule: 12, translate: 15, edit: 15, undo: 25, switchPrivacy: 12, restart: 0.5 };

export function commandNamed(
  name: string,
  drawn,
  onStep: (name: string) => void,
): fc.AsyncCommand<ShopModel, RealShop> {
  return {
    check: () => true,
    async run(model, real) {
      const global = model.content.globals[drawn.at];
      await COMMANDS[name](model, real, { ...drawn, global, index: drawn.row % global.rows.length });
      await real.expectAsModelled(model);
      onStep(name);
    },
    toString: () => `${name}(${Object.values(drawn)})`,
  };
}

export const COMMAND_NAMES = Object.keys(COMMANDS);

export function anyCommand(onStep: (name: string) => void) {
  const weighted = COMMAND_NAMES.map((name) => ({
    weight: 2 * (WEIGHTS[name] ?? 8),
    arbitrary: choices.map((drawn) => commandNamed(name, drawn, onStep)),
  }));
  return fc.oneof(...weighted);
}
