import { convertContent } from "~/features/content/changes/convert-content.server";
import { convertedChanges } from "~/features/content/converted-changes.server";
import { InvalidInput } from "~/model/base/errors";
import { fullKey } from "~/model/base/metafield";
import { deletionsOf } from "~/model/content/codec/encode";
import { contentChanges } from "~/model/content/codec/content-changes.server";
import { contentFrom } from "~/model/content/codec/decode";
import { idOf } from "~/model/content/definitions/ids";
import { blankReferenceField, fieldsOf, namesOf } from "~/model/content/definitions/schema";
import { globalShape } from "~/model/content/definitions/schema-format";
import { withDisplay } from "~/model/content/definitions/layout";
import { apply } from "~/model/content/edits/apply.server";
import { renamesBetween, targetIdsIn } from "~/model/content/edits/definition-lists";
import { globalOfEdit } from "~/model/content/edits/describe-edit";
import { diff, diffContent, diffDefinitions } from "~/model/content/edits/diff";
import { invert } from "~/model/content/edits/edit";
import {
  effectsOf,
  exposuresOf,
  LOSSES,
  publishing,
  unapproved,
  withoutPublishing,
} from "~/model/content/edits/effects";
import { applyToOwner, namesInEdit } from "~/model/content/edits/owner-edits";
import { withSchedules } from "~/model/content/edits/store-edits.server";
import {
  afterStep,
  asOfNow,
  instant,
  scheduleAsWanted,
  sidesOf,
  withDraft,
  withDueSteps,
  withSchedule,
} from "~/model/content/layers/course.server";
import { followingDefinitions } from "~/model/content/layers/follow-definitions.server";
import { everydayAfterEdit } from "~/model/content/layers/hand-edits.server";
import { everydayOf, interimRecords, shownOf } from "~/model/content/layers/layers.server";
import { mirrorNames } from "~/model/content/mirror/shape";
import { allButIn, wholeOf } from "~/model/content/references/all-but";
import { Pins } from "~/model/content/references/pins";
import {
  barredRuleOf,
  exceptionsIn,
  readReferences,
  referencesValue,
  targetName,
} from "~/model/content/references/references";
import { editedValue, withoutReferences } from "~/model/content/rules/edited-value";
import { rulesOf, withRule } from "~/model/content/rules/rules";
import { findSchedule, nextStep, schedulesOf } from "~/model/content/schedules/schedules";
import { changesBetween } from "~/model/content/shop/changes-between";
import { reshapedNames } from "~/model/content/shop/check-against-stored";
import { focalPointChanges, serviceChanges } from "~/model/content/shop/image-settings";
import { inCalls } from "~/model/content/shop/in-calls";
import { keepingKeys } from "~/model/content/shop/keep-keys";
import {
  decodeGlobal,
  ownSchemaChange,
  readShopState,
  schemaChanges,
  withChanges,
} from "~/model/content/shop/shop-state";
import { checkGlobal } from "~/model/content/shop/validate-definition";
import { followingTranslations } from "~/model/content/translations/follow-translations.server";
import { storedKeysChanges, translationChanges } from "~/model/content/translations/translations";
import { placeOf } from "~/model/content/values/content-edit";
import { renameInSchema } from "~/model/content/values/rename";
import { serviceFrom } from "~/model/field-types/media/image-services";
import { checkMirrorPlan } from "./mirror-plan";
import { PICKS, PRODUCTS, settled, TAG, type Snapshot } from "./view";

const FIELD = { ...blankReferenceField("product", "native"), name: "picks", label: "Picks" };
const FILES = { 1: "a.png", 2: "b.png" };
const refuse = () => {
  throw new InvalidInput({ "": "Refused" });
};
class CutOff extends Error {}

/**
 * A shop in memory, on the app's own model code: the steps of the commit path, its calls, the log and Undo. It stands in
 * for the features, which only put those together.
 */
export class MemoryDriver {
  state;
  owners = {};
  tagged = new Set<string>();
  /** The questions of the last action. */
  asked = "";
  #log = [];
  #now = Date.parse("2030-01-01");
  #callsLeft = Infinity;

  constructor(syntax: string) {
    const blank = readShopState("gid://shopify/Shop/1", new Map());
    this.state = withChanges(blank, schemaChanges(blank, { syntax, globals: [], referenceFields: [FIELD] }));
  }

  snapshot(): Snapshot {
    return { state: this.state, owners: { ...this.owners }, tagged: new Set(this.tagged), files: FILES };
  }

  /** One action, which is one change in the log. False if it was refused. */
  async act(work) {
    const before = this.snapshot();
    this.asked = "";
    this.#now += 1000;
    let isDone = true;
    try {
      await work(this);
    } catch (error) {
      if (!(error instanceof InvalidInput || error instanceof CutOff)) throw error;
      isDone = false;
    }
    this.#callsLeft = Infinity;
    const pins = new Pins(before.state);
    const owners = PRODUCTS.filter((owner) => this.owners[owner] !== before.owners[owner]).map((owner) => {
      const sides = { from: pins.pinStored(before.owners[owner]), to: this.owners[owner] ?? null };
      const names = namesInEdit(sides);
      return {
        kind: "owner",
        owner,
        key: PICKS,
        ...sides,
        targetIds: { ...targetIdsIn(before.state.schema, names), ...targetIdsIn(this.state.schema, names) },
      };
    });
    const edits = [...diff(everydayOf(before.state), everydayOf(this.state)), ...owners];
    // The log is JSON.
    if (edits.length > 0) this.#log.push(JSON.stringify(edits));
    for (let step; (step = nextStep(this.state))?.at <= this.#now;)
      this.#onEveryday((state) => afterStep(state, step, this.#now));
    for (const product of PRODUCTS) this.owners[product] = settled(this, product);
    return isDone;
  }

  lastChange() {
    return this.#log.length - 1;
  }

  /** The app stops after this many of the next action's calls to Shopify. */
  interrupt(calls: number) {
    this.#callsLeft = calls;
  }

  #commit(proposed, basis?, approved = [], alsoDoes = []) {
    const stored = this.state;
    const before = basis ?? everydayOf(stored);
    let after = basis ? proposed : everydayAfterEdit(stored, proposed);
    after = followingTranslations(before, withChanges(after, keepingKeys(before, after)));
    after = followingDefinitions(before, after);
    const result = shownOf(after);
    const closed = withoutPublishing(stored.schema, result.schema);
    const interim = [
      ...interimRecords(stored, result, this.#now),
      ...(closed ? [ownSchemaChange(stored, closed)] : []),
    ];
    this.asked += JSON.stringify(unapproved([...effectsOf(before, after), ...alsoDoes], approved));
    const pins = new Pins(stored);
    for (const product of PRODUCTS)
      if (this.owners[product]?.value !== pins.pinStored(this.owners[product])?.value)
        this.owners[product] = pins.pinStored(this.owners[product]);
    for (const call of inCalls(stored, changesBetween(stored, result), interim)) {
      if ((this.#callsLeft -= 1) < 0) throw new CutOff();
      this.state = withChanges(this.state, call);
    }
  }

  #onEveryday(change, approved?) {
    const basis = everydayOf(this.state);
    this.#commit(change(basis), basis, approved);
  }

  #global(name: string, state = this.state) {
    return state.schema.globals.find((global) => global.name === name);
  }

  #edited(state, name, change) {
    const tables = decodeGlobal(state, this.#global(name, state));
    return withChanges(state, contentChanges(tables, change(contentFrom(tables))));
  }

  #translated(state, name, locale, { field, row }, text) {
    const to = text && { value: text, type: field.type };
    return withChanges(
      state,
      translationChanges(state, this.#global(name, state), [{ locale, name: field.name, row, to }]),
    );
  }

  save(name, change) {
    this.#commit(this.#edited(this.state, name, change));
  }

  /** A sheet's preview is kept as edits, which its run applies. */
  importSheet(name, change) {
    const edits = diff(this.state, this.#edited(this.state, name, change));
    const { after, left } = apply(this.state, edits, { validates: true, guardsPrivacy: true });
    const unexplained = left.filter(({ reason }) => reason !== "unfit");
    if (unexplained.length > 0) throw new Error(`Report: the run left ${JSON.stringify(unexplained)}`);
    this.#commit(after);
  }

  translate(name, locale, cell, text) {
    this.#commit(this.#translated(this.state, name, locale, cell, text));
  }

  setDisplay(name, edits) {
    this.define(withDisplay(this.#global(name), edits), name);
  }

  define(input, name?) {
    const previous = name && this.#global(name);
    const typed = previous ? fieldsOf(previous).map((field) => publishing(field.name)) : [];
    this.#onEveryday(
      (state) => {
        const { definition: next, errors } = checkGlobal(globalShape.parse(input), previous, state.schema);
        if (Object.keys(errors).length > 0) refuse();
        const globals = previous
          ? state.schema.globals.map((other) => (other.name === name ? next : other))
          : [...state.schema.globals, next];
        const reshaped = previous ? reshapedNames(previous, next) : [];
        const { content } = reshaped.length > 0 ? convertContent(decodeGlobal(state, previous), next, reshaped) : {};
        const converted = content ? convertedChanges(state, previous, next, content) : [];
        const after = withChanges(state, [...schemaChanges(state, { ...state.schema, globals }), ...converted]);
        // A job makes such a change from its edits.
        const whole = followingDefinitions(
          state,
          followingTranslations(state, withChanges(after, keepingKeys(state, after))),
        );
        const { after: applied, left } = content ? apply(state, diff(state, whole)) : { after, left: [] };
        if (left.length > 0) throw new Error(`The job left ${JSON.stringify(left)}`);
        return applied;
      },
      [LOSSES, ...typed],
    );
  }

  setMirror(name, entries) {
    this.#onEveryday((state) => {
      const { mirror, mirroredAs, ...bare } = this.#global(name, state);
      const names = mirroredAs ?? mirrorNames(bare.label);
      const next = {
        follow: { ...bare, mirror: true, mirroredAs: names },
        keep: { ...bare, mirroredAs },
        delete: bare,
      }[entries];
      const globals = state.schema.globals.map((other) => (other.name === name ? next : other));
      const after = withChanges(state, schemaChanges(state, { ...state.schema, globals }));
      return next.mirror && !mirror ? withChanges(after, storedKeysChanges(after, next)) : after;
    });
  }

  #rewriteOwners(before) {
    const [renames, pins] = [renamesBetween(before.schema, this.state.schema), new Pins(this.state)];
    for (const product of PRODUCTS) {
      const stored = this.owners[product];
      const value = stored && pins.renameIn(stored.value, renames);
      if (value !== stored?.value) this.owners[product] = { ...stored, value };
    }
  }

  rename(from, to) {
    const before = this.state;
    const edits = diffDefinitions(
      { schema: before.schema, schedules: [] },
      { schema: renameInSchema(before.schema, from, to), schedules: [] },
    );
    this.#onEveryday((state) => apply(state, edits).after);
    this.#rewriteOwners(before);
  }

  remove(name) {
    const names = namesOf(this.#global(name));
    const stays = (reference) => !names.includes(targetName(reference));
    this.#onEveryday(
      (state) => {
        const rules = rulesOf(state.schema).map((rule) => ({ ...rule, entries: rule.entries.filter(stays) }));
        const globals = state.schema.globals.filter((global) => global.name !== name);
        return withChanges(state, [
          ...schemaChanges(state, { ...state.schema, globals, rules }),
          ...deletionsOf(state, names),
        ]);
      },
      [LOSSES],
    );
    for (const product of PRODUCTS) {
      const stored = this.owners[product];
      const allBut = allButIn(stored?.value).filter((own) => stays(wholeOf(own)));
      if (stored && !(readReferences(stored).every(stays) && allBut.length === allButIn(stored.value).length))
        this.#setOwner(
          product,
          referencesValue(readReferences(stored).filter(stays), stored, "native", undefined, allBut),
        );
    }
  }

  #saveSchedule(name, change) {
    this.#onEveryday(
      (everyday) => {
        const current = findSchedule(everyday, name);
        const { label = name, startsAt = null, endsAt = null, edits = [] } = current ?? {};
        const sides = current ? sidesOf(everyday, current) : { without: everyday, within: everyday, problems: [] };
        const wanted = { name, label, startsAt, endsAt, edits, ...change({ ...sides, edits, everyday }) };
        const next = scheduleAsWanted(current, wanted, this.#now);
        if (
          wanted.edits !== edits &&
          sidesOf(everyday, next).problems.some((problem) => !sides.problems.includes(problem))
        )
          refuse();
        return withDueSteps(withSchedule(everyday, next), name, this.#now);
      },
      [LOSSES],
    );
  }

  /** With `times` it is a new schedule. Otherwise it is edited in its own version. */
  saveForLater(schedule, name, change, times?) {
    const global = this.#global(name);
    const isOwn = (edit) => edit.kind !== "rule" && !edit.locale && globalOfEdit({ globals: [global] }, edit);
    this.#saveSchedule(schedule, ({ without, within, edits }) => {
      const shown = times ? this.state : within;
      const after = withDraft(within, shown, this.#edited(shown, name, change), global);
      return {
        ...times,
        edits: [...edits.filter((edit) => !isOwn(edit)), ...diffContent(without, after).filter(isOwn)],
      };
    });
  }

  translateForLater(schedule, name, locale, cell, text) {
    this.#saveSchedule(schedule, ({ within, edits }) => {
      const added = diffContent(within, this.#translated(within, name, locale, cell, text));
      return { edits: [...edits.filter((edit) => !added.some((own) => placeOf(own) === placeOf(edit))), ...added] };
    });
  }

  scheduleRule(schedule, rule) {
    const edit = {
      kind: "rule",
      rule,
      ruleId: idOf(rulesOf(this.state.schema).find(({ name }) => name === rule)),
      from: false,
      to: true,
    };
    this.#saveSchedule(schedule, ({ edits }) => ({
      edits: [...edits.filter((old) => placeOf(old) !== placeOf(edit)), edit],
    }));
  }

  switchSchedule(name, to) {
    if (to === "deleted")
      this.#onEveryday((state) =>
        withSchedules(
          state,
          schedulesOf(state).filter((other) => other.name !== name),
        ),
      );
    else
      this.#saveSchedule(name, () =>
        to === "ended" ? { endsAt: instant(this.#now) } : { startsAt: instant(this.#now) },
      );
  }

  putRule(name, rule) {
    const pins = new Pins(this.state);
    const id = rulesOf(this.state.schema).find((other) => other.name === name)?.id;
    const whole = rule && {
      id,
      name,
      field: PICKS,
      match: "all",
      conditions: [{ by: "tag", is: TAG }],
      ...rule,
      entries: rule.entries.map((entry) => pins.pin(entry)),
    };
    const keys = pins.keyChangesFor([JSON.stringify({ references: whole?.entries ?? [] })]);
    this.#commit(
      withChanges(this.state, [...schemaChanges(this.state, withRule(this.state.schema, name, whole)), ...keys]),
    );
  }

  retag(product) {
    if (!this.tagged.delete(product)) this.tagged.add(product);
  }

  #setOwner(product, value) {
    const pins = new Pins(this.state);
    const pinned = pins.pinStored(value);
    this.state = withChanges(this.state, pins.keyChangesFor([pinned?.value]));
    this.owners[product] = pinned ? { namespace: "custom", key: "picks", compareDigest: "", ...pinned } : undefined;
  }

  pick(product, change) {
    const [pins, stored] = [new Pins(this.state), this.owners[product]];
    this.#setOwner(product, editedValue(pins, FIELD, change(pins.read(stored)), stored, this.state.schema));
  }

  takeOff(product, _name, _row, reference) {
    const pins = new Pins(this.state);
    const value = withoutReferences(
      pins,
      FIELD,
      this.owners[product],
      (other) => pins.targetOf(other) === pins.targetOf(reference),
      this.state.schema,
    );
    if (value !== undefined) this.#setOwner(product, value);
  }

  takeOffAll(spared, ...row) {
    for (const product of PRODUCTS.filter((other) => other !== spared)) this.takeOff(product, ...row);
  }

  includeAgain(product, name, entry) {
    const pins = new Pins(this.state);
    const [stored, rule] = [this.owners[product], rulesOf(this.state.schema).find((other) => other.name === name)];
    const others = exceptionsIn(stored?.value).filter(
      (exception) =>
        barredRuleOf(exception) !== idOf(rule) || pins.targetOf(exception) !== pins.targetOf(entry ?? exception),
    );
    if (others.length < exceptionsIn(stored?.value).length)
      this.#setOwner(product, referencesValue(readReferences(stored), stored, "native", others));
  }

  writeOutside(key, value) {
    const stored = this.state.metafields.get(key);
    this.state = withChanges(this.state, [{ ...stored, value, errorPath: fullKey(stored) }]);
    this.#onEveryday((everyday) => everyday);
  }

  pickOutside(product, references) {
    this.#setOwner(product, { type: "json", value: JSON.stringify({ references }) });
  }

  undo(change: number) {
    const { owner: ofOwners = [], shop = [] } = Object.groupBy(invert(JSON.parse(this.#log[change])), ({ kind }) =>
      kind === "owner" ? kind : "shop",
    );
    const [before, basis] = [this.state, everydayOf(this.state)];
    const { edits, barred } = asOfNow(shop, this.#now);
    const { after, made } = apply(basis, edits, { barred });
    this.#commit(after, basis, [LOSSES], exposuresOf([...made.keys()], after));
    this.#rewriteOwners(before);
    for (const edit of ofOwners) {
      const outcome = applyToOwner(new Pins(this.state), this.state.schema, edit, this.owners[edit.owner] ?? null);
      if ("to" in outcome) this.#setOwner(edit.owner, outcome.to);
    }
  }

  /** An empty shop with this one's everyday content and schedules. */
  setImageService(input) {
    this.#commit(withChanges(this.state, serviceChanges(this.state, input && serviceFrom(input).service)));
  }

  setFocalPoint(file: string, point) {
    this.#commit(withChanges(this.state, focalPointChanges(this.state, { [file]: point })));
  }

  copy(): Snapshot {
    const empty = new MemoryDriver(this.state.schema.syntax);
    empty.state = withChanges(empty.state, [
      ownSchemaChange(empty.state, { ...empty.state.schema, referenceFields: [] }),
    ]);
    empty.#now = this.#now;
    empty.#onEveryday((state) => apply(state, diff(state, everydayOf(this.state))).after);
    return { ...this.snapshot(), state: empty.state };
  }

  async checkMirror() {
    checkMirrorPlan(this.snapshot());
  }

  checkReaders() {
    const pins = new Pins(this.state);
    for (const product of PRODUCTS) {
      const stored = this.owners[product];
      for (const own of allButIn(stored?.value).filter(({ rule }) => !rule)) {
        const wanted = [...pins.rowsOf(wholeOf(own)).keys()].filter((key) => !own.keys.includes(key));
        const listed = [...pins.membersOf(own, readReferences(stored)).keys()].filter((key) =>
          pins.rowsOf(wholeOf(own)).has(key),
        );
        if (String(wanted) !== String(listed))
          throw new Error(`Readers: ${product} lists ${listed}, and not ${wanted}`);
      }
    }
  }
}
