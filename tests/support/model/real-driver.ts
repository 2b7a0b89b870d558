import { stringify } from "csv-stringify/sync";
import { replaced, saveCells } from "../catalogue";
import { expect, vi } from "vitest";
import { indexMetafields, splitKey } from "~/model/base/metafield";
import { fieldsOf, isPrivateIn } from "~/model/content/definitions/schema";
import { Pins } from "~/model/content/references/pins";
import { readReferences } from "~/model/content/references/references";
import { decodeGlobal, isShopContent, readShopState } from "~/model/content/shop/shop-state";
import { rowId } from "~/model/content/values/tables";
import { ownerState } from "~/model/content/resource-fields/owner-state";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { upsertEntry } from "../custom-data";
import { ACCOUNT_SCOPES, signIn } from "../customers";
import { readAccount } from "./account-actions";
import { putValues, servedValues, valuesOf } from "../fields";
import { setPoint, setService } from "../images";
import { atRest, checked, MIRROR_SCOPES } from "../mirror";
import { putSchedule } from "../schedules";
import { defineReferenceField, openAdoption, openDefinition, openOwner, saved } from "../merchant";
import { REVIEW_SCOPE } from "../reviews";
import { sendRule } from "../rules";
import { answerTo, newShop, type TestShop } from "../test-shop";
import { exported, imported } from "../transfer";
import { setLanguages } from "../translations";
import { handleOf, MirrorReaders } from "./mirror-readers";
import { reviewPlaces } from "./review-actions";
import { LOCALES, PICKS, PRODUCTS, publicTexts, settled, TAG, viewOf, type Snapshot } from "./view";

export class Refused extends Error {}
const EDITOR = "app.globals.$name._index";
const wallTime = (time: string | null) => time?.slice(0, 16) ?? "";

/** The same actions as `MemoryDriver`'s, through the built app and the sandbox. */
export class RealDriver {
  shop: TestShop;
  tagged = new Set<string>();
  asked = "";
  #stack;
  #mirror: MirrorReaders;
  #restarts = false;
  #hasReviews = false;
  #files: Record<string, string> = {};
  customer;

  static async open(syntax: string, stack, { isEmpty = false, plan = undefined } = {}) {
    const driver = new RealDriver();
    [driver.shop, driver.#stack] = [await newShop("empty", { port: stack.port, plan }), stack];
    await setLanguages(driver.shop, "en", ...LOCALES);
    await driver.shop.control("scopes", { grant: MIRROR_SCOPES });
    driver.#mirror = new MirrorReaders(driver.shop);
    await driver.#mirror.open();
    const { files } = await driver.shop.graphql("{ files(first: 2) { nodes { id alt } } }");
    driver.#files = Object.fromEntries(files.nodes.map(({ id, alt }) => [id.split("/").at(-1), alt]));
    if (isEmpty) return driver;
    saved(await driver.shop.act("set-syntax", { value: syntax }));
    saved(await defineReferenceField(driver.shop, { name: "picks" }));
    await driver.shop.addBlock("page", "global", { in_html: "true", layout: "plain" });
    return driver;
  }

  async snapshot(): Promise<Snapshot> {
    const listed = (stored) =>
      Object.entries(stored).map(([key, content]) => ({ ...splitKey(key), ...content, compareDigest: content.value }));
    const [own, ...products] = await Promise.all(
      [undefined, ...PRODUCTS].map(async (owner) => listed(await this.shop.metafields(owner))),
    );
    const owners = PRODUCTS.map((product, index) => [product, products[index].find(({ key }) => key === "picks")]);
    const state = readShopState("", indexMetafields(own.filter(isShopContent)));
    return {
      state,
      own: Object.fromEntries(
        await Promise.all(PRODUCTS.map(async (product) => [product, await this.#ownContent(state, product)])),
      ),
      account: this.customer && (await readAccount(this.shop, this.customer)),
      owners: Object.fromEntries(owners),
      tagged: new Set(this.tagged),
      reviews: this.#hasReviews ? await reviewPlaces(this.shop) : undefined,
      files: this.#files,
    };
  }

  async signIn() {
    await this.shop.control("scopes", { grant: ["write_customers", ...ACCOUNT_SCOPES] });
    this.customer = await signIn(this.shop);
  }

  async #ownContent(state, product) {
    const fields = recordedFields(state, "product");
    const translations = LOCALES.map(
      (locale) => `${locale}: translations(locale: "${locale}") { locale value isOutdated: outdated }`,
    );
    const query = `{ productByIdentifier(identifier: { handle: "${product}" }) {
      metafields(first: 50) { nodes { namespace key type value compareDigest ${translations} } } } }`;
    const nodes = fields.length > 0 ? (await this.shop.graphql(query)).productByIdentifier.metafields.nodes : [];
    return ownerState(
      state,
      fields,
      indexMetafields(nodes.map((node) => ({ ...node, translations: LOCALES.flatMap((locale) => node[locale]) }))),
    );
  }

  async act(work) {
    this.asked = "";
    try {
      await work(this);
      return true;
    } catch (error) {
      if (error instanceof Refused) return false;
      throw error;
    } finally {
      this.#restarts = false;
      await this.shop.faults({ refuseWrites: 0 });
    }
  }

  /** The merchant's. Another app's write is logged when it is noticed, which may be during any later action. */
  async lastChange() {
    return (await this.shop.api("changes")).changes.find(({ actor }) => !["rules", "outside"].includes(actor))?.id;
  }

  /** Shopify refuses the next action's first write, or the app is killed during its job. */
  async interrupt(calls: number) {
    if (calls === 0) await this.shop.faults({ refuseWrites: 1 });
    else this.#restarts = true;
  }

  /** Agrees to every question, and leaves the references to a deleted row where it can. */
  async #post(action: string, input: object, leaves = true, choose = {}) {
    for (let answer, turns = 0; turns < 12; turns += 1) {
      const reply = await this.shop.post(action, { ...input, answer });
      const job = reply.job ?? (reply.result?.progress && reply.result);
      if (job && this.#restarts) await this.shop.control("restart-app", { signal: "SIGKILL" });
      this.#restarts &&= !job;
      const { status, error } = job ? await this.shop.finished(job) : { status: "done" };
      const message = error ?? reply.message ?? JSON.stringify(reply.errors);
      if (/went wrong/.test(message)) throw new Error(`${action}: ${message}`);
      if (status !== "done" || ["invalid", "failed"].includes(reply.status)) throw new Refused(message);
      if (reply.status === "saved") return reply.result;
      if (reply.status === "conflict")
        throw new Error(`${action} met a conflict that nobody caused.\n${JSON.stringify({ input, reply })}`);
      if (!reply.question) continue;
      this.asked += JSON.stringify(reply.question);
      const offering = reply.question.decisions.filter(
        ({ options }) => leaves && options.some(({ label }) => label.startsWith("Leave")),
      );
      answer = answerTo(reply.question, { ...Object.fromEntries(offering.map(({ id }) => [id, /^Leave/])), ...choose });
    }
    throw new Error(`${action} keeps asking.`);
  }

  async #draft(name, change, schedule?) {
    const { values } = await this.shop.page(`/app/globals/${name}${schedule ? `?schedule=${schedule}` : ""}`, EDITOR);
    return { name, version: values.version, value: change(values.value) };
  }

  async #translation(name, locale, { field, row }, text, schedule?) {
    const path = `/app/globals/${name}/translations/${locale}${schedule ? `?schedule=${schedule}` : ""}`;
    const { translated } = await this.shop.page(path, "app.globals.$name.translations.$locale");
    const value = {
      ...translated.value,
      [`${field.name}/${row}`]: text ? { value: text, type: field.type } : undefined,
    };
    return { name, locale, version: translated.version, value };
  }

  async save(name, change) {
    await this.#post("save-values", await this.#draft(name, change));
  }

  async importSheet(name, change) {
    const { value } = await this.#draft(name, change);
    const columns = Object.keys(value[name][0].values);
    const lines = value[name].map(({ key, keyless, values }, index) => [
      keyless ? `#${index + 1}` : key,
      ...columns.map((column) => values[column] ?? ""),
    ]);
    const sheet = [["_key", ...columns], ...lines].join("\n");
    const preview = await imported(this.shop, `section:${name}`, sheet, "dry_run=1&async=1");
    if (preview.errors.length > 0) throw new Refused();
    await this.#post("run-import", { id: preview.id });
    const { added, changed, removed } = preview.preview.rows;
    expect((await this.shop.api(`jobs/${preview.id}`)).written, "Report").toMatchObject({ added, changed, removed });
  }

  async translate(...given) {
    await this.#post("save-translations", await this.#translation(...given));
  }

  async define(value, name?) {
    await this.#post("save-definition", {
      value,
      version: name ? (await openDefinition(this.shop, name)).version : null,
    });
  }

  setDisplay(name, edits) {
    return this.#post("set-layout", { name, ...edits });
  }

  setMirror(name, entries) {
    const choose = { entries: entries === "keep" ? /^Keep/ : /^Delete/ };
    return this.#post("set-mirror", { name, mirror: entries === "follow" }, false, choose);
  }

  /** In Shopify's admin. The merchant then opens Health, which lists the edit. */
  async editEntry({ name, mirroredAs: { type } }, { index, key, locale, text }) {
    await atRest(this.shop);
    const handle = handleOf(await this.shop.proxy("/config?include=definitions"), name, index);
    const id = await upsertEntry(this.shop, type, handle, locale === "en" ? { [key]: text } : {});
    if (locale !== "en") {
      const digests = `{ translatableResource(resourceId: "${id}") { translatableContent { key digest } } }`;
      const { translatableContent } = (await this.shop.graphql(digests)).translatableResource;
      const { digest } = translatableContent.find((content) => content.key === key);
      await this.shop.graphql(`mutation { translationsRegister(resourceId: "${id}", translations: [
        { key: "${key}", locale: "${locale}", value: "${text}", translatableContentDigest: "${digest}" }]) { userErrors { message } } }`);
    }
    this.#mirror.edit = { type, handle, key, locale, text };
    expect((await checked(this.shop)).edits, "Report: Health lists the edit").toMatchObject([
      { name, handle, cells: [{ theirs: text }] },
    ]);
  }

  async settleEdits(name, choice) {
    // Where the section can't take the edit, the merchant puts the app's back.
    await this.#post("settle-edits", { name, choice })
      .catch(async (error) => {
        await this.#post("settle-edits", { name, choice: "restore" });
        throw error;
      })
      .finally(() => (this.#mirror.edit = undefined));
  }

  rename(from, to) {
    return this.#post("rename", { from, to });
  }

  async remove(name) {
    await this.#post("delete-definition", { name, version: (await openDefinition(this.shop, name)).version }, false);
  }

  async saveForLater(schedule, name, change, times?) {
    const target = times
      ? { label: schedule, startsAt: wallTime(times.startsAt), endsAt: wallTime(times.endsAt) }
      : { name: schedule };
    await this.#post("save-for-later", {
      ...(await this.#draft(name, change, !times && schedule)),
      target,
      isReopened: !times,
    });
  }

  async translateForLater(schedule, ...given) {
    await this.#post("translate-for-later", {
      ...(await this.#translation(...given, schedule)),
      target: { name: schedule },
      isReopened: true,
    });
  }

  scheduleRule(schedule, rule) {
    return this.#post("schedule-rule", { rule, target: { name: schedule } });
  }

  async switchSchedule(name, to) {
    const { version } = await this.shop.api(`schedules/${name}`);
    // A start that fails says so, and is a change all the same.
    await this.#post("switch-schedule", { name, version, to }).catch((error) => {
      if (!error.message.includes("didn't start")) throw error;
    });
  }

  async putRule(name, rule) {
    const response = rule
      ? await sendRule(this.shop, name, { field: PICKS, conditions: [{ by: "tag", is: TAG }], ...rule })
      : await this.shop.request(`rules/${name}`, { method: "DELETE", headers: { "If-Match": "*" } });
    if (!response.ok) throw new Refused();
  }

  retag(product) {
    if (!this.tagged.delete(product)) this.tagged.add(product);
    // The whole list is written, as in Shopify's admin, so the app must put its own tags back.
    const tags = (this.#mirror.otherTags[product] = this.tagged.has(product) ? [TAG] : []);
    return this.shop.updateProduct(product, { tags });
  }

  async pick(product, change) {
    const { lists, save } = await openOwner(this.shop, product);
    if ((await save({ [PICKS]: change(lists.value[PICKS]) })).status !== "saved") throw new Refused();
  }

  async takeOff(product, name, row) {
    await this.#post("remove-from-products", { name, rows: [row], products: { ids: [await this.shop.idOf(product)] } });
  }

  async takeOffAll(spared, name, row) {
    const products = { filter: { has: `${name}/${row}` }, except: [await this.shop.idOf(spared)] };
    await this.#post("remove-from-products", { name, rows: [row], products });
  }

  async includeAgain(product, rule, entry) {
    await this.#post("drop-exception", { rule, entry, id: await this.shop.idOf(product) });
  }

  async writeOutside(key, value) {
    await this.shop.write(key, value, { type: (await this.shop.metafields())[key].type });
    // Shopify sends no webhook for it. Reading the log is one way that the app notices.
    await this.lastChange();
  }

  /** Another app writes it, and its webhook is lost. */
  async pickOutside(product, references) {
    const { type = "json" } = (await this.shop.metafields(product))[PICKS] ?? {};
    await this.shop.faults({ dropWebhooks: true });
    await this.shop.write(PICKS, { references }, { product, type });
    await this.shop.faults({ dropWebhooks: false });
    this.unnoticed.add(product);
  }

  /** The products that the app hasn't heard of since another app wrote to them. */
  unnoticed = new Set<string>();

  async #openField(key, scope) {
    return (await this.shop.page(`/app/fields/${scope}/${key}`, "app.fields.$scope.$key")).saved;
  }

  async defineOwn(change, key?, scope = "product") {
    const { value, version = null } = key ? await this.#openField(key, scope) : {};
    await this.#post("save-field", { value: change(value), version });
  }

  async adoptOwn(name, values, isPublic) {
    for (const [index, value] of values.entries())
      await this.shop.write(`accentuate.${name}`, value, {
        type: typeof value === "string" ? "string" : "json_string",
        product: PRODUCTS[index],
      });
    await this.#post("discover", {});
    const { adopt } = await openAdoption(this.shop);
    const only = (field) => ({
      ...field,
      label: name,
      isPublic,
      section: null,
      isIncluded: field.name === `accentuate.${name}`,
    });
    saved(await adopt(only, only));
  }

  renameOwn(key, from, to, scope = "product") {
    return this.#post("rename-field", { scope, key, from, to });
  }

  async removeOwn(key, scope = "product") {
    await this.#post("delete-field", { scope, key, version: (await this.#openField(key, scope)).version }, false);
  }

  /** `values` may be a function of what the product has in that language. */
  async putOwn(product, values, locale?) {
    const owner = locale ? `${product}?locale=${locale}` : product;
    const { status, error } = await putValues(
      this.shop,
      owner,
      locale ? values(await valuesOf(this.shop, owner)) : values,
    );
    if (status !== 200) throw new Error(error.message);
  }

  async importOwn(product, key, cell) {
    const { errors } = await imported(
      this.shop,
      "values:product",
      stringify([
        ["Handle", key],
        [product, cell],
      ]),
    );
    if (errors.length > 0) throw new Error(errors[0].message);
  }

  async saveInGrid(product, key, text) {
    const { problems } = await saveCells(this.shop, "product", { [await this.shop.idOf(product)]: { [key]: text } });
    if (problems.length > 0) throw new Error(problems[0].message);
  }

  async replace(find, replace) {
    const { status, error } = await replaced(this.shop, { find, replace, wholeWords: true });
    if (status !== "done") throw new Error(error);
  }

  putSchedule(name, { changes, ...details }) {
    return putSchedule(this.shop, name, changes, details);
  }

  async allowReviews() {
    if (!this.#hasReviews) await this.shop.control("scopes", { grant: [REVIEW_SCOPE] });
    this.#hasReviews = true;
  }

  async takeOverRatings() {
    await this.#post("take-over-ratings", {});
  }

  undo(id) {
    return this.#post("undo-job", { id });
  }

  async setImageService(input) {
    saved(await setService(this.shop, input));
  }

  async setFocalPoint(file: string, point) {
    saved(await setPoint(this.shop, `gid://shopify/MediaImage/${file}`, point));
  }

  async copy(): Promise<Snapshot> {
    const other = await RealDriver.open("", this.#stack, { isEmpty: true, plan: "plus" });
    for (const product of this.tagged) await other.retag(product);
    expect(
      await imported(other.shop, "setup", await exported(this.shop, "setup", "json", "references=1")),
    ).toMatchObject({ status: "done" });
    const copy = await other.snapshot();
    other.#mirror.note(copy);
    await other.checkMirror();
    return copy;
  }

  #noticed() {
    return PRODUCTS.filter((product) => !this.unnoticed.has(product));
  }

  checkMirror(secrets?) {
    return this.#mirror.check(this.#noticed(), secrets);
  }

  /** At rest, the stored references, the proxy in each language, and Liquid that goes by position all agree. */
  async checkReaders() {
    const products = this.#noticed();
    const seen = await vi.waitFor(
      async () => {
        const snapshot = await this.snapshot();
        const [{ state }, view] = [snapshot, viewOf(snapshot)];
        for (const product of products)
          expect(readReferences(snapshot.owners[product]), `Readers: ${product}`).toEqual(
            readReferences(settled(snapshot, product)),
          );
        for (const locale of ["en", "fr"]) {
          const textsOf = (global, keeps = () => true) =>
            decodeGlobal(state, global).flatMap(({ table, rows }) =>
              rows.filter(keeps).flatMap((row) =>
                table.fields
                  .filter((field) => !isPrivateIn(global, field))
                  .map((field) => `${global.label} ${field.label} ${rowId(row)}`)
                  .flatMap((place) =>
                    view.has(`${place} en`) ? (view.get(`${place} ${locale}`) ?? view.get(`${place} en`)) : [],
                  ),
              ),
            );
          const served = (answer) => (JSON.stringify({ ...answer, version: "" }).match(/\b[ts]\d+x\b/g) ?? []).sort();
          expect(served(await this.shop.proxy(`/config?locale=${locale}`)), `Readers: ${locale}`).toEqual(
            state.schema.globals.flatMap((global) => textsOf(global)).sort(),
          );
          for (const product of recordedFields(state, "product").length > 0 ? PRODUCTS : []) {
            const shown = new Map(
              [...view].flatMap(([place, text]) => {
                if (place.endsWith(" definition")) return [[place, text]];
                return place.includes(` ${product}#`) && place.endsWith(" en")
                  ? [[place, view.get(place.replace(/en$/, locale)) ?? text]]
                  : [];
              }),
            );
            expect(
              served(await servedValues(this.shop, product, "product", `&locale=${locale}`)),
              `Readers: own, ${locale}`,
            ).toEqual(publicTexts(shown).sort());
          }
          const placed = state.schema.globals.filter(({ shownOn }) => shownOn?.includes("page"));
          const html = await (await this.shop.sandbox(`${locale === "en" ? "" : `/${locale}`}/pages/about`)).text();
          expect(served({ html }), `Readers: the page's HTML, ${locale}`).toEqual(
            placed.flatMap((global) => textsOf(global)).sort(),
          );
          const pins = new Pins(state);
          const onProducts = products.flatMap((product) =>
            readReferences(snapshot.owners[product]).flatMap((reference) => {
              const [name, row] = pins.targetOf(reference).split(" ")[1].split("/");
              const global = state.schema.globals.find((other) => other.name === name && fieldsOf(other).length > 0);
              return global && (row === undefined || global.repeatable)
                ? textsOf(global, (other) => row === undefined || rowId(other) === row)
                : [];
            }),
          );
          if (products.length > 0)
            expect(
              served(await this.shop.proxy(`/references?product=${products}&locale=${locale}`)),
              "Readers: products",
            ).toEqual(onProducts.sort());
        }
        return snapshot;
      },
      { timeout: 20_000, interval: 250 },
    );
    this.#mirror.note(seen);
  }
}
