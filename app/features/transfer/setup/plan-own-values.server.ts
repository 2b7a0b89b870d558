// What a set-up file does to the values that products and other owners have of their own.
import { keysToRead } from "~/features/resource-fields/owner-content.server";
import { languageName } from "~/model/base/language-name";
import { tidy } from "../files/sheet";
import type { ImportReport } from "../planning/import-report.server";
import { ownWorkOf } from "~/features/resource-fields/own-work.server";
import { itemsForWrites } from "~/features/resource-fields/value-items.server";
import { InvalidInput } from "~/model/base/errors";
import { own } from "~/model/base/json";
import type { ImportError } from "~/model/base/transfer";
import { namesOf, withoutRequired, type ResourceField } from "~/model/content/definitions/schema";
import { editDescriber } from "~/model/content/edits/describe-edit";
import { diffContent } from "~/model/content/edits/diff";
import { everydayOf } from "~/model/content/layers/layers.server";
import { ownerState } from "~/model/content/resource-fields/owner-state";
import { keysTranslatedByShopify } from "~/model/content/resource-fields/shopify-translations";
import { changesBetween } from "~/model/content/shop/changes-between";
import { withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { otherLanguages, otherLocales } from "~/model/content/translations/localize";
import { translationOf } from "~/model/content/translations/translatable-texts";
import { translationChanges, translationsOf } from "~/model/content/translations/translations";
import { aliasesOf } from "~/model/content/values/rename";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { Job } from "~/platform/jobs/job.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { withTranslations } from "~/platform/shopify/metafields/read-translations.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { prepareOwn } from "~/store/commit.server";
import { addValueItems, type PlannedItem } from "~/store/items.server";
import { CellCodec } from "../planning/cell-codec.server";
import { withContent } from "../planning/content-plan.server";
import type { ImportInput } from "../planning/dataset";
import { errorAt } from "../planning/import-report.server";
import { OwnerRows } from "../references/owner-rows.server";
import type { SheetOwner } from "../references/sheet-owners.server";
import { underCurrentNames } from "./current-names";
import { draftValues, positionFinder, type PositionFinder, type SetupDrafts } from "./plan-values.server";
import { ownerReferencesOf } from "./read-setup.server";
import type { PlannedScope } from "./setup-fields.server";
import type { FiledValues, Setup } from "./setup-format";
import { editMover, type OwnerEditsBySchedule } from "./setup-schedules.server";
import { placeTranslations } from "./setup-translations.server";

/** One owner, seen as a shop that imports a set-up of its own. */
interface OwnerImport {
  owner: SheetOwner;
  filed: FiledValues;
  /** As the file has it, and under the names that its fields have here. */
  asFiled: Setup;
  setup: Setup;
  content: ShopState;
  basis: ShopState;
  fields: ResourceField[];
}

function importFor(
  { context, filed: definitions }: PlannedScope,
  file: Setup,
  owner: SheetOwner,
  filed: FiledValues,
): OwnerImport {
  const globals = definitions.flatMap((definition) => {
    const tables = Object.entries(filed.content).filter(([name]) => namesOf(definition).includes(name));
    return tables.length > 0 ? { definition, content: Object.fromEntries(tables) } : [];
  });
  const asFiled = { ...file, globals, referenceFields: [], resources: filed.resources ?? {} };
  const setup = underCurrentNames(asFiled, aliasesOf({ globals: context.fields }));
  // An owner may lack what has been made required since.
  const all = context.fields.map(withoutRequired) as ResourceField[];
  const content = ownerState(context.state, all, owner.metafields);
  const fields = all.filter(({ name }) => setup.globals.some(({ definition }) => definition.name === name));
  return { owner, filed, asFiled, setup, content, basis: everydayOf(content), fields };
}

/** Shopify takes a translation only for a language that the store has, and from an app that has access. */
function withFiledTranslations(
  context: ScopeFields,
  state: ShopState,
  { filed, fields }: OwnerImport,
  positionOf: PositionFinder,
  report: ImportReport,
): ShopState {
  const typed = keysTranslatedByShopify(fields);
  const placed = placeTranslations(
    { ...state, schema: { ...state.schema, globals: fields } },
    filed.translations ?? [],
    positionOf,
    (field, text, locale) => translationOf(translationsOf(state, field.name, locale), text),
  );
  const changes = [...Map.groupBy(placed, ({ global }) => global)].flatMap(([field, all]) => {
    const edits = all.flatMap(({ edit }) => {
      if (edit instanceof Invalid)
        throw new InvalidInput({ [field.name]: `A translation of ${field.label}: ${edit.message}` });
      const locales = typed.includes(edit.name) ? context.shopifyLocales : otherLanguages(context.shop);
      if (locales.some(({ locale }) => locale === edit.locale)) return edit;
      const cause = otherLocales(context.shop).includes(edit.locale)
        ? "the app has no access to this store's translations. To allow it, open a product in another language, and import again"
        : "this store lacks that language";
      report.note(
        `Some of the ${context.scope.label.toLowerCase()} fields' translations into ${languageName(edit.locale)} are left out, since ${cause}.`,
      );
      return [];
    });
    return translationChanges(state, field, edits);
  });
  return withChanges(state, changes);
}

class ValuesPlanner {
  readonly #job: Job<ImportInput>;
  readonly #report: ImportReport;
  readonly #scheduled: OwnerEditsBySchedule;

  constructor(job: Job<ImportInput>, report: ImportReport, scheduled: OwnerEditsBySchedule) {
    this.#job = job;
    this.#report = report;
    this.#scheduled = scheduled;
  }

  async plan(context: ScopeFields, imports: OwnerImport[]): Promise<void> {
    const { admin, input } = this.#job;
    const drafted = await CellCodec.run(admin, this.#report.spelling, (codec) =>
      imports.map((one) => ({
        one,
        drafts: draftValues(codec, one.setup, { state: one.basis, globals: one.fields }, input.mode),
      })),
    );
    const items: PlannedItem[] = [];
    for (const { one, drafts } of drafted) {
      const subject = one.owner.handle || context.scope.plural;
      const errors = [...drafts.errors];
      if (drafts.left.length > 0)
        this.#report.offerReplace(
          `Some ${context.scope.plural.toLowerCase()} have rows of their own that the file lacks. Only Replace deletes those.`,
        );
      try {
        items.push(...(await this.#itemsFor(context, one, drafts, subject, errors)));
      } catch (error) {
        if (!(error instanceof InvalidInput)) throw error;
        errors.push(errorAt(null, null, { message: `Its own values are left out. ${error.message}` }));
      }
      for (const error of errors) this.#report.refuse({ ...error, message: `${subject}: ${error.message}` });
    }
    await addValueItems(this.#job, items);
  }

  async #itemsFor(
    context: ScopeFields,
    one: OwnerImport,
    drafts: SetupDrafts,
    subject: string,
    errors: ImportError[],
  ): Promise<PlannedItem[]> {
    const { admin } = this.#job;
    const { owner, content, basis, fields } = one;
    const planned = fields.map((global) => {
      const tables = [...drafts.tables].filter(([name]) => namesOf(global).includes(name));
      return { global, after: Object.fromEntries(tables.map(([name, { rows }]) => [name, rows])) };
    });
    const filled = await withContent(admin.shop, basis, planned);
    const positionOf = positionFinder(basis, planned, drafts);
    const after = await withRendering(admin.shop, () =>
      withFiledTranslations(context, filled, one, positionOf, this.#report),
    );
    await this.#noteSchedules(one, { setup: one.asFiled, state: after, positionOf }, errors);
    const lines = diffContent(basis, after).map(editDescriber(after, basis));
    if (lines.length === 0) return [];
    const writes = await prepareOwn(
      admin,
      { content, basis, changes: changesBetween(basis, after) },
      { isPreview: true },
    );
    await this.#report.add({
      changes: lines.map(({ label: column, before, after: text }) => ({
        ...{ subject, column, before, after: text },
        kind: text === "" ? "cleared" : before === "" ? "added" : "changed",
      })),
    });
    return itemsForWrites(owner, writes).map((item) => ({ ...item, subject }));
  }

  async #noteSchedules(
    { owner, filed }: OwnerImport,
    arrival: Parameters<typeof editMover>[0],
    errors: ImportError[],
  ): Promise<void> {
    for (const [name, edits] of Object.entries(filed.schedules ?? {})) {
      const { moved, missing } = await CellCodec.run(this.#job.admin, this.#report.spelling, (codec) => {
        const missing: ImportError[] = [];
        return { missing, moved: edits.map(editMover(arrival, codec, missing)) };
      });
      const faults = moved.filter((edit) => edit instanceof Invalid);
      errors.push(
        ...missing,
        ...faults.map(({ message }) => errorAt(null, name, { message: `A scheduled change is left out. ${message}` })),
      );
      const kept = moved.flatMap((edit) => (edit instanceof Invalid ? [] : edit));
      if (kept.length > 0) this.#scheduled.set(name, { ...this.#scheduled.get(name), [owner.id]: kept });
    }
  }
}

/** Lists the job's items, and reports them. Gives what the file's schedules do to owners. */
export async function planOwnValues(
  job: Job<ImportInput>,
  report: ImportReport,
  file: Setup,
  scopes: PlannedScope[],
): Promise<OwnerEditsBySchedule> {
  const scheduled: OwnerEditsBySchedule = new Map();
  const planner = new ValuesPlanner(job, report, scheduled);
  for (const planned of scopes) {
    const { context } = planned;
    const scope = requireScope(context.scope.name);
    const rows = new OwnerRows(scope, (error) => {
      report.refuse(error);
    });
    let isNamed = false;
    for await (const owners of scope.isCustomerData ? [] : ownerReferencesOf(job.items).batches())
      for (const { handle, values } of owners.filter((owner) => owner.scope === scope.name && owner.values)) {
        rows.add("", { number: null, handle, cells: [JSON.stringify(values)] });
        isNamed = true;
      }
    const fields = arrivedFields(planned);
    for await (const matches of isNamed ? rows.match(job, keysToRead(context, fields)) : []) {
      const owners = await withTranslations(
        job.admin,
        matches.map(([owner]) => owner),
        keysTranslatedByShopify(fields),
        context.shopifyLocales,
      );
      const filedFor = (index: number): FiledValues =>
        JSON.parse(tidy(matches[index]?.[1].at(-1)?.cells[0])) as FiledValues;
      await planner.plan(
        context,
        owners.map((owner, index) => importFor(planned, file, owner, filedFor(index))),
      );
    }
  }
  const ownWork = { edits: scopes.flatMap(({ edits }) => edits), basedOn: scopes.flatMap(arrivedFields) };
  await (scopes.length > 0 ? ownWorkOf(job.items).keepOnly(ownWork) : ownWorkOf(job.items).clear());
  return scheduled;
}

function arrivedFields({ context: { fields }, filed }: PlannedScope): ResourceField[] {
  const aliases = aliasesOf({ globals: fields });
  return fields.filter((field) => filed.some(({ name }) => (own(aliases, name) ?? name) === field.name));
}
