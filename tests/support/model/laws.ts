import { sidesOf } from "~/model/content/layers/course.server";
import { everydayOf } from "~/model/content/layers/layers.server";
import { schedulesOf } from "~/model/content/schedules/schedules";
import { ACCOUNT_ACTIONS, ACCOUNT_DRAWS } from "./account-actions";
import { ACTIONS, MATCH_ACTIONS, WEIGHTS } from "./actions";
import { FLOW_ACTIONS } from "./flow-actions";
import { IMAGE_ACTIONS } from "./image-actions";
import { openListener } from "./listener";
import { ENTRY_ACTIONS, MIRROR_ACTIONS } from "./mirror-actions";
import { OWN_ACTIONS, OWN_DRAWS } from "./own-actions";
import { PUSH_ACTIONS } from "./push-actions";
import { REVIEW_ACTIONS } from "./review-actions";
import { afterAllEnds, differences, PRODUCTS, publicTexts, viewOf } from "./view";

/** Mulberry32. A seed gives the same run on every machine. */
export function randomFrom(seed: number) {
  let state = seed;
  const below = (limit: number) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit);
  };
  return { below, among: (items) => items[below(items.length)] };
}

const CHECKS = { undo: 10, undoEarlier: 3, copy: 1, interrupted: 3 };
const ALL_ACTIONS = {
  ...ACTIONS,
  ...MIRROR_ACTIONS,
  ...ENTRY_ACTIONS,
  ...OWN_ACTIONS,
  ...MATCH_ACTIONS,
  ...FLOW_ACTIONS,
  ...PUSH_ACTIONS,
  ...REVIEW_ACTIONS,
  ...IMAGE_ACTIONS,
  ...ACCOUNT_ACTIONS,
};
const SUBJECTS = { flow: FLOW_ACTIONS, reviews: REVIEW_ACTIONS, images: IMAGE_ACTIONS };
const DRAWS = Object.keys({ ...ACTIONS, ...MIRROR_ACTIONS, ...CHECKS }).flatMap((name) =>
  Array(WEIGHTS[name] ?? CHECKS[name] ?? 2).fill(name),
);
export const STEP_NAMES = [...new Set(DRAWS)];

const isOfSchedules = (place: string) => place.startsWith("schedule ");

/** Under a rule that goes by a column, a change to its section is also one to what the tagged products show. */
function withMatchedProducts(action, { state, tagged }) {
  const sections = (state.schema.rules ?? []).flatMap(({ entries }) =>
    entries.flatMap(({ section, match }) => (match ? section : [])),
  );
  if (sections.length === 0 || (action.global && !sections.includes(action.global.name))) return action;
  return { ...action, names: (place) => action.names(place) || tagged.has(place.replace("product ", "")) };
}

/** Takes steps in one shop, and holds it to the laws after each. It throws at the first that is broken. */
export class LawfulRun {
  /** The steps that applied, for a failure's report. */
  steps: string[] = [];
  /** After `share`, the actions on the mirror and the tags that are yet to be taken. */
  untried: string[] = [];
  #driver;
  #random;
  #draws = DRAWS;
  #count = 0;
  #freed = [];
  /** Texts that were written while private, and that no question has shown since. */
  #secrets = new Set();
  /** Texts of schedules that an edit by hand has made everyday content. */
  #adopted = new Set();
  #changes = [];
  #last;
  #now;
  #restsAlways;
  #listener;

  constructor(driver, seed: number, { restsAlways = false } = {}) {
    this.#restsAlways = restsAlways;
    this.#driver = driver;
    this.#random = randomFrom(seed);
  }

  async open() {
    await this.#look();
    for (const form of [0, 1, 2, 3]) await this.#make("create", form);
    for (const name of [...Array(5).fill("addRow"), "edit", "edit", "retag", "rule"]) await this.#make(name);
    this.steps = [];
  }

  /** A shop whose products have fields of their own, and whose steps are about those. */
  async openOwn() {
    this.#draws = OWN_DRAWS;
    await this.#look();
    for (const form of [0, 1, 2]) await this.#make("createOwn", form);
    await this.#make("adoptOwn");
    for (const name of [...Array(6).fill("editOwn"), "translateOwn", "translateOwn"]) await this.#make(name);
    this.steps = [];
  }

  /** A shop with a customer who is signed in, and whose steps are about customer fields. */
  async openAccounts() {
    this.#draws = ACCOUNT_DRAWS;
    await this.#driver.signIn();
    await this.#look();
    for (const name of ["createForCustomers", "writeAsStaff"]) await this.#make(name);
  }

  /** A shop in which a rule gives tagged products the rows that have their tag. */
  async openMatching() {
    await this.open();
    this.#draws = [
      ...DRAWS.filter((name) => !/rule/i.test(name)),
      ...Array(12).fill(Object.keys(MATCH_ACTIONS)).flat(),
    ];
    for (const name of Object.keys(MATCH_ACTIONS))
      for (let tries = 0; tries < 100 && !(await this.#make(name)); tries += 1);
  }

  /** In a shop that is open, each of these subjects then has about a fourth as many steps as the usual ones. */
  mixIn(...subjects: (keyof typeof SUBJECTS)[]) {
    for (const names of subjects.map((subject) => Object.keys(SUBJECTS[subject])))
      this.#draws = [
        ...this.#draws,
        ...Array(Math.ceil(40 / names.length))
          .fill(names)
          .flat(),
      ];
  }

  /** Switches the mirror and the tags on in a shop that is open. Every other step is then one of theirs, till all are tried. */
  async share() {
    const isOwn = this.#draws === OWN_DRAWS;
    const first = isOwn ? ["setOwnPrefix", "setOwnPrefix"] : ["mirrorOn", "mirrorOn", "setPrefix", "setPrefix"];
    for (const name of first) await this.step(name);
    for (const section of this.#now.snapshot.state.schema.globals.filter(({ mirror }) => mirror))
      for (const name of ["addRow", "pick", "translate", "translate"]) await this.#make(name, section.name);
    const names = isOwn ? ["changeOwnPrefix", "clearOwnPrefix"] : Object.keys({ ...MIRROR_ACTIONS, ...ENTRY_ACTIONS });
    this.untried = names.filter((name) => !this.steps.includes(name));
    if (!isOwn) this.#draws = [...this.#draws, ...Array(3).fill(Object.keys(ENTRY_ACTIONS)).flat()];
  }

  #nextName() {
    const isDue = this.untried.length > 0 && this.steps.length % 2 === 1 && this.#random.below(8) > 0;
    return this.#random.among(isDue ? this.untried : this.#draws);
  }

  /** Adds a webhook, in the built app. */
  async listen() {
    this.#listener = await openListener(this.#driver.shop);
  }

  /** Readers and Privacy for the mirror and the tags, once they are at rest. After the last step, Events too. */
  async rest({ isLast = false } = {}) {
    try {
      await this.#driver.checkMirror(this.#secrets);
      if (isLast) await this.#listener?.check();
    } catch (error) {
      error.message += `\nafter ${this.steps.join(" ")}`;
      throw error;
    }
  }

  /** Gives the name of the step, or nothing if it didn't apply to the shop as it is. */
  async step(name = this.#nextName()) {
    this.steps.push(name);
    const applies = name in CHECKS ? await this[name]() : await this.#make(name);
    if (applies) this.untried = this.untried.filter((other) => other !== name);
    else this.steps.pop();
    return applies ? name : undefined;
  }

  async #look() {
    const snapshot = await this.#driver.snapshot();
    const ended = afterAllEnds(snapshot);
    const view = viewOf(snapshot);
    this.#now = { snapshot, view, everyday: ended.state === snapshot.state ? view : viewOf(ended) };
    return this.#now;
  }

  #require(law: string, places: string[], before?, after?) {
    if (places.length === 0) return;
    const lines = places.map((place) => (before ? `${place}: ${before.get(place)} → ${after.get(place)}` : place));
    throw new Error(`${law}\n  ${lines.join("\n  ")}\nafter ${this.steps.join(" ")}`);
  }

  #requireSame(law: string, before, after, counts = (_place: string) => true) {
    this.#require(law, differences(before, after).filter(counts), before, after);
  }

  #draw(name: string, ...more) {
    const next = () => (this.#count += 1);
    const { snapshot, view, everyday } = this.#now;
    const tools = {
      random: this.#random,
      next,
      text: (kind = "t") => `${kind}${next()}x`,
      freed: this.#freed,
      secrets: this.#secrets,
    };
    return ALL_ACTIONS[name]({ ...snapshot, view, everyday, ...tools }, ...more);
  }

  /** The laws that hold whatever was done. */
  async #checkAlways(before, action) {
    const { view, everyday } = this.#now;
    for (const [place, text] of before.view)
      // The merchant who unticks Private has the originals before them.
      if (action.publishes && place.startsWith(`${action.publishes} `) && place.endsWith(" en"))
        this.#unhide(view, text);
    for (const text of this.#driver.asked.match(/\b[ts]\d+x\b/g) ?? []) this.#secrets.delete(text);
    this.#require(
      "Privacy",
      [...publicTexts(view), ...publicTexts(everyday)].filter((text) => this.#secrets.has(text)),
    );

    for (const [place, text] of everyday) if (action.adopts?.(place)) this.#adopted.add(text);
    const left = [...everyday].filter(([, text]) => /^s\d+x$/.test(text) && !this.#adopted.has(text));
    this.#require("Schedule: its text outlasts it", left.map(String));
    const keepsOld = (place: string) =>
      /^s\d+x$/.test(view.get(place.replace(/..$/, "en"))) &&
      !this.#adopted.has(view.get(place.replace(/..$/, "en"))) &&
      view.get(place) === everyday.get(place);
    this.#require(
      "Readers: a schedule's text has the translation of another",
      [...view.keys()].filter((place) => / (fr|de)$/.test(place) && keepsOld(place)),
    );
    await this.#driver.checkReaders();
    // Otherwise the next action meets a follower that is still at work.
    if (this.#restsAlways || this.#random.below(2) === 0) await this.rest();
  }

  #unhide(view, text) {
    if (publicTexts(view).includes(text)) this.#secrets.delete(text);
  }

  #checkFrame(before, action) {
    const { view, everyday } = this.#now;
    // An edit by hand takes a schedule's row over, and that row's place among the rows.
    const mayChange = (place) =>
      action.names(place) ||
      (action.adopts &&
        (action.adopts(place) || place.startsWith("product ") || place === `${action.global?.label} rows`));
    this.#requireSame("Frame", before.view, view, (place) => !action.names(place));
    this.#requireSame(
      "Frame, once the schedules are over",
      before.everyday,
      everyday,
      (place) => !mayChange(place) && !isOfSchedules(place),
    );
    if (action.inLayer) this.#requireSame("Schedule", before.everyday, everyday, (place) => !isOfSchedules(place));
    for (const product of action.keepsAll ? PRODUCTS : []) {
      const [had, has] = [before.view, view].map((each) => each.get(`product ${product}`).split(" "));
      this.#require(
        "Frame: a product gained a pick",
        has.filter((pick) => pick && !pick.includes("*") && !had.includes(pick)),
      );
    }
    for (const product of action.gone ? PRODUCTS : []) {
      const [had, has] = [before.view, view].map((each) =>
        each
          .get(`product ${product}`)
          .split(" ")
          .filter((pick) => pick && !pick.includes("*") && !pick.startsWith(action.gone)),
      );
      this.#require(
        "Frame: a product lost another row",
        had.filter((pick) => !has.includes(pick)),
      );
    }
  }

  #checkResult({ shows = {}, inLayer, mayBeInLayer, adopts, reaches, keepsAll, plans }) {
    const { view, everyday, snapshot } = this.#now;
    const wanted = new Map(Object.entries(shows));
    this.#requireSame("Report: it said that it had saved", wanted, view, (place) => wanted.has(place));
    if (!inLayer && !mayBeInLayer && adopts)
      this.#requireSame(
        "Schedule: an edit by hand doesn't last",
        wanted,
        everyday,
        (place) => wanted.has(place) && wanted.get(place) !== undefined,
      );
    if (plans) {
      const beneath = everydayOf(snapshot.state);
      const schedule = schedulesOf(beneath).find(({ label }) => label === plans.label);
      const [typed, own] = [
        new Map(Object.entries(plans.shows)),
        viewOf({ ...snapshot, state: sidesOf(beneath, schedule).within }),
      ];

      this.#requireSame("Report: a schedule lacks what was saved for it", typed, own, (place) => typed.has(place));
    }
    for (const product of reaches ? snapshot.tagged : [])
      this.#require(
        "Names: a new rule has an old one's exceptions",
        view.get(`product ${product}`).includes(`${reaches}/`) ? [] : [product],
      );
    if (keepsAll)
      this.#require(
        "Frame: a product no longer has all the other rows",
        keepsAll.pick.test(view.get(`product ${keepsAll.product}`)) ? [] : [view.get(`product ${keepsAll.product}`)],
      );
  }

  async #make(name: string, ...more) {
    const action = this.#draw(name, ...more);
    for (let due = action; due; due = due.next) await this.#run(due);
    return Boolean(action);
  }

  async #run(action) {
    const [before, earlier] = [this.#now, await this.#driver.lastChange()];
    const isDone = await this.#driver.act(action.run);
    const after = await this.#look();
    if (isDone) {
      this.#checkFrame(before, withMatchedProducts(action, before.snapshot));
      this.#checkResult(action);
    } else {
      this.#require("Schedule: an end was refused", action.mustWork ? ["end"] : []);
      this.#requireSame("Report: it was refused, yet changed", before.view, after.view);
    }
    await this.#checkAlways(before, action);
    const id = await this.#driver.lastChange();
    if (action.isOutside || id !== earlier) this.#last = action.isOutside ? undefined : { id, before, action };
    if (this.#last && id !== earlier) {
      this.#changes.push(this.#last);
      this.#listener?.expectFor(id, before.view, after.view);
    }
    if (!isDone || !action.repeats || this.#random.below(4) > 0) return;
    await this.#driver.act(action.run);
    await this.#look();
    this.#requireSame("Repeat", after.view, this.#now.view);
    this.#requireSame("Repeat, once the schedules are over", after.everyday, this.#now.everyday);
  }

  async undo() {
    if (!this.#last) return false;
    const { id, before: earlier } = this.#last;
    const before = this.#now;
    // A product may have been tagged since, and what rules then give it is no change by anyone.
    const snapshot = { ...earlier.snapshot, tagged: before.snapshot.tagged };
    const wanted = { view: viewOf(snapshot), everyday: viewOf(afterAllEnds(snapshot)) };
    await this.#driver.act((driver) => driver.undo(id));
    const { view, everyday } = await this.#look();
    this.#requireSame("Undo", wanted.view, view);
    this.#requireSame("Undo, once the schedules are over", wanted.everyday, everyday);
    await this.#checkAlways(before, {});
    const undoing = await this.#driver.lastChange();
    if (undoing !== id) this.#listener?.expectFor(undoing, before.view, view);
    this.#last = undoing === id ? undefined : { id: undoing, before };
    return true;
  }

  /** It may take back all, some or none of a change, and touches no other global, least of all a namesake. */
  async undoEarlier() {
    const change = this.#random.among(this.#changes.filter(({ action }) => action.global));
    if (!change) return false;
    const before = this.#now;
    const isDone = await this.#driver.act((driver) => driver.undo(change.id));
    const { view } = await this.#look();
    const isOthers = (place) => /^g\d/.test(place) && !place.startsWith(`${change.action.global.label} `);
    // A schedule that it brings back or takes away may have come to change other globals too.
    if (!isDone || !change.action.names("schedule plan"))
      this.#requireSame("Names: an Undo changed another global", before.view, view, isDone ? isOthers : undefined);
    await this.#checkAlways(before, {});
    this.#last = undefined;
    return true;
  }

  async copy() {
    const copy = await this.#driver.copy();
    // Another store has other ids for a list's items, its own types and reviews, and no record of the schedules that are over.
    const portable = (view) => {
      const positions = new Map(
        [...view]
          .filter(([place]) => place.endsWith(" rows"))
          .flatMap(([place, ids]) => ids.split(",").map((id, index) => [`${place.split(" ")[0]} ${id}`, index])),
      );
      const spell = (label, text) =>
        text.replace(/\b(row\d+|i[0-9a-z]{7})\b/g, (id) => positions.get(`${label} ${id}`));
      const picks = (text) =>
        text
          .split(" ")
          .map((pick) => spell(pick.split("/")[0], pick).split("-").sort().join("-"))
          .sort()
          .join(" ");
      return new Map(
        [...view]
          .filter(([place]) => !isOfSchedules(place) && !/ type$|^(review|rating) /.test(place))
          .map(([place, text]) => [
            spell(place.split(" ")[0], place),
            place.startsWith("product") ? picks(text) : spell(place.split(" ")[0], text),
          ]),
      );
    };
    this.#requireSame("Copy", portable(this.#now.view), portable(viewOf(copy)));
    this.#requireSame("Copy, after its schedules", portable(this.#now.everyday), portable(viewOf(afterAllEnds(copy))));
    return true;
  }

  /** A write is refused, or the app stops between two calls. No schedule's text may stay for that. */
  async interrupted() {
    const action = this.#draw(
      this.#random.among(["schedule", "editSchedule", "endSchedule", "startSchedule", "reorder"]),
    );
    if (!action) return false;
    const before = this.#now;
    await this.#driver.interrupt(this.#random.below(3));
    await this.#driver.act(action.run);
    const { everyday } = await this.#look();
    if (action.inLayer)
      this.#requireSame("Schedule, when cut short", before.everyday, everyday, (place) => !isOfSchedules(place));
    await this.#checkAlways(before, action);
    this.#last = undefined;
    return true;
  }
}
