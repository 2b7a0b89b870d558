// The Undo of a job that wrote products' own values, after schedules, translations and fields have moved on.
import { expect, test } from "vitest";
import { replaced, saveCells, teaShop } from "../support/catalogue";
import { deleteField, putField, putValues, renameField, servedValues, valuesOf } from "../support/fields";
import { activity, saved } from "../support/merchant";
import { done } from "../support/own-fields";
import { endNow, goLive } from "../support/schedules";
import { imported } from "../support/transfer";

const NOTES = "custom.tasting_notes";
const onSale = (owner) => ({ scope: "product", owner, field: NOTES, value: "On sale" });
const notes = async (shop, owner) => (await valuesOf(shop, owner))[NOTES];
const undo = async (shop, { id }) => shop.finished(saved(await shop.act("undo-job", { id }, {})));
const question = async (shop, { id }) => (await shop.act("undo-job", { id })).question;
const report = (shop, { id }) => shop.page(`/app/jobs/${id}`, "app.jobs.$id");

test("a replacement beneath a live schedule is undone after the schedule's end, and redone", async () => {
  const shop = await teaShop();
  done(await putField(shop, "custom.story", {}));
  done(await putValues(shop, "green-tea", { "custom.story": "A sweet story" }));
  const before = await shop.metafields("green-tea");
  await goLive(shop, "sale", [onSale("green-tea")]);
  const job = await replaced(shop, { find: "sweet", replace: "mild" });
  await endNow(shop, "sale");
  expect(await notes(shop, "green-tea")).toBe("Grassy and mild");

  expect((await question(shop, job)).conversions).toContainEqual(
    expect.objectContaining({
      label: "Green tea: Tasting notes",
      before: "Grassy and mild",
      after: "Grassy and sweet",
    }),
  );
  const undone = await undo(shop, job);
  expect(undone.items.skipped).toBe(0);
  expect(await shop.metafields("green-tea")).toEqual(before);
  await undo(shop, undone);
  expect(await valuesOf(shop, "green-tea")).toMatchObject({
    [NOTES]: "Grassy and mild",
    "custom.story": "A mild story",
  });
});

test("an import is undone beneath a schedule that has started since", async () => {
  const shop = await teaShop();
  const before = await valuesOf(shop, "green-tea");
  const job = await imported(shop, "auto", "Handle,Tasting notes,Strength\ngreen-tea,Imported,5");
  await goLive(shop, "sale", [onSale("green-tea")]);
  expect((await question(shop, job)).conversions.map(({ label }) => label)).toEqual([
    "Green tea: Strength",
    "Green tea: Tasting notes, once the schedule has ended",
  ]);
  expect((await undo(shop, job)).items.skipped).toBe(0);
  expect(await servedValues(shop, "green-tea")).toMatchObject({ [NOTES]: "On sale" });
  await endNow(shop, "sale");
  expect(await valuesOf(shop, "green-tea")).toEqual(before);
});

test("an import over a live schedule's value is undone, whether or not the schedule has ended", async () => {
  const shop = await teaShop();
  await goLive(shop, "sale", [onSale("green-tea"), onSale("earl-grey")]);
  const early = await imported(shop, "auto", "Handle,Tasting notes\ngreen-tea,By hand");
  const late = await imported(shop, "auto", "Handle,Tasting notes\nearl-grey,By hand");
  await undo(shop, early);
  expect(await notes(shop, "green-tea")).toBe("On sale");
  await endNow(shop, "sale");
  await undo(shop, late);
  expect([await notes(shop, "green-tea"), await notes(shop, "earl-grey")]).toEqual([
    "Grassy and sweet",
    "Bergamot and malt",
  ]);
});

test("a translation or a row that was edited since stays, and the question says so", async () => {
  const shop = await teaShop();
  await shop.control("scopes", { grant: ["write_translations"] });
  done(await putValues(shop, "green-tea?locale=fr", { [NOTES]: "Très sweet" }));
  const job = await replaced(shop, { find: "sweet", replace: "mild" });
  expect((await question(shop, job)).conversions).toContainEqual(
    expect.objectContaining({ before: "Très mild", after: "Très sweet" }),
  );
  done(await putValues(shop, "green-tea?locale=fr", { [NOTES]: "À la main" }));
  expect((await question(shop, job)).notes.join()).toContain("left as it is: Green tea: Tasting notes (French)");
  await undo(shop, job);
  expect([await notes(shop, "green-tea"), await notes(shop, "green-tea?locale=fr")]).toEqual([
    "Grassy and sweet",
    "À la main",
  ]);

  const minutes = await replaced(shop, { find: "2 minutes", replace: "90 seconds" });
  const rows = (await valuesOf(shop, "green-tea"))["custom.brewing"];
  done(await putValues(shop, "green-tea", { "custom.brewing": rows.toReversed() }));
  await undo(shop, minutes);
  expect((await valuesOf(shop, "green-tea"))["custom.brewing"].map(({ values }) => values.brewing_how)).toEqual([
    "2 minutes",
    "80 °C",
  ]);
});

test("a save in the grid is undone in a field that has been renamed since, and not in one of another type", async () => {
  const shop = await teaShop();
  done(await putField(shop, "custom.cups", {}));
  done(await putValues(shop, "green-tea", { "custom.cups": "A few" }));
  const job = await saveCells(shop, "product", {
    [await shop.idOf("green-tea")]: { [NOTES]: "", "custom.cups": "40" },
  });
  await renameField(shop, NOTES, { to: "taste" });
  const retyped = await putField(shop, "custom.cups", { type: "integer" });
  done(retyped);
  const { items } = await undo(shop, job);
  expect(items).toMatchObject({ done: 1, skipped: 1 });
  expect(await valuesOf(shop, "green-tea")).toMatchObject({ "custom.taste": "Grassy and sweet", "custom.cups": "40" });
  expect(await shop.metafields("green-tea")).not.toHaveProperty([NOTES]);
});

test("a field that an import made stays if it has been filled in since, under whichever name", async () => {
  const shop = await teaShop();
  const job = await imported(shop, "values:product", "Handle,Harvest\ngreen-tea,Spring", "create_fields=1");
  done(await putValues(shop, "earl-grey", { "custom.harvest": "Autumn" }));
  await renameField(shop, "custom.harvest", { to: "season" });
  expect((await question(shop, job)).conversions).toContainEqual({
    label: "Field “Harvest”",
    before: "A product field (custom.season)",
    after: "Removed, unless it is in use",
  });
  const { id } = await undo(shop, job);
  expect(await valuesOf(shop, "green-tea")).toMatchObject({ "custom.season": null });
  expect(await valuesOf(shop, "earl-grey")).toMatchObject({ "custom.season": "Autumn" });
  expect((await shop.page(`/app/imports/${id}`, "app.imports.$id")).notes.join()).toContain(
    "left as it is: the field “Harvest” itself",
  );
  expect((await report(shop, { id })).items).toMatchObject([{ label: "Harvest", before: "Spring", after: "" }]);
});

test("an Undo is offered only while it can do something", async () => {
  const shop = await teaShop();
  const job = await saveCells(shop, "product", { [await shop.idOf("green-tea")]: { [NOTES]: "From the grid" } });
  const undone = await undo(shop, job);
  expect(await report(shop, job)).toMatchObject({ canUndo: false, isUndone: true });
  await undo(shop, undone);
  expect(await report(shop, job)).toMatchObject({ canUndo: true, isUndone: false });
  done(await putValues(shop, "green-tea", { [NOTES]: "By hand" }));
  expect((await shop.act("undo-job", { id: job.id })).errors[""]).toBe(
    "There is nothing to undo. Changed since or in use, and so left as it is: Green tea: Tasting notes.",
  );
});

test("an Undo's question names a field that has been deleted since, and a Redo's doesn't miss one that comes back", async () => {
  const shop = await teaShop();
  const job = await imported(shop, "values:product", "Handle,Strength,Harvest\ngreen-tea,5,Spring", "create_fields=1");
  const undone = await undo(shop, job);
  const redoNotes = (await question(shop, undone)).notes.join();
  expect(redoNotes).toContain("gets its values back too");
  expect(redoNotes).not.toContain("deleted");
  const redone = await undo(shop, undone);
  done(await deleteField(shop, "custom.harvest"));
  expect((await question(shop, redone)).notes.join()).toContain("custom.harvest has been deleted since");
});

test("an Undo that had to leave something is offered again, and finishes once the later change is undone", async () => {
  const shop = await teaShop();
  const job = await imported(shop, "values:product", `Handle,${NOTES}\ngreen-tea,Mild\nearl-grey,Bold`);
  const later = await replaced(shop, { find: "Mild", replace: "Soft" });
  const entry = async () => (await activity(shop)).entries.find(({ changeId }) => changeId === job.id);
  await undo(shop, job);
  expect(await entry()).toMatchObject({ isUndone: true, isPartlyUndone: true });
  await undo(shop, later);
  await undo(shop, job);
  expect([await notes(shop, "green-tea"), (await entry()).isPartlyUndone]).toEqual(["Grassy and sweet", false]);
});

test("the note that a schedule's end leaves about a product is no change of its own", async () => {
  const shop = await teaShop();
  done(await putField(shop, "custom.tips", { repeatable: true }));
  done(await putValues(shop, "green-tea", { "custom.tips": ["Warm the pot"] }));
  await goLive(shop, "sale", [{ scope: "product", owner: "green-tea", field: "custom.tips", value: ["On sale"] }]);
  await shop.write("custom.tips", ["By hand"], { type: "list.single_line_text_field", product: "green-tea" });
  expect((await endNow(shop, "sale")).notes).not.toEqual([]);
  expect((await shop.api("changes")).changes.map(({ summary }) => summary)).not.toContain("Schedule “sale” changed");
});
