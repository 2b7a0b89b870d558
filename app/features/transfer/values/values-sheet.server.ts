import { requireTranslationAccess } from "~/features/resource-fields/own-translations.server";
import { ownWorkOf } from "~/features/resource-fields/own-work.server";
import { splitKey } from "~/model/base/metafield";
import { hasNamespace } from "~/model/content/definitions/schema";
import { referenceFieldsIn, referenceKey, referenceLabel } from "~/model/content/references/references";
import { metafieldKeysOf, ownerState } from "~/model/content/resource-fields/owner-state";
import { keysTranslatedByShopify } from "~/model/content/resource-fields/shopify-translations";
import { isTranslatable } from "~/model/content/translations/translatable-texts";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { withTranslations } from "~/platform/shopify/metafields/read-translations.server";
import { inBatches } from "~/platform/shopify/queries/paging";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { NEW_FIELD, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import type { Dataset } from "../planning/dataset";
import { metafieldHeading, type Named } from "../planning/headings";
import { HANDLE, ID } from "../references/owner-rows.server";
import { ownerCells, ownerHeadings, ownerSheet } from "../references/owner-sheet.server";
import { readOwnerRows } from "../references/read-owner-rows.server";
import { referenceHeadings, referenceSpeller } from "../references/references-sheet.server";
import { ownersToExport, type OwnerBatches } from "../references/sheet-owners.server";
import { LANGUAGE } from "../translations/sheet-texts.server";
import { localeReader, withLanguage } from "../translations/translation-cells.server";
import type { TranslationChoices } from "../translations/translations-sheet.server";
import type { ValueColumns } from "./draft-owner.server";
import { newFieldFinder, withNewFields } from "./new-fields.server";
import { decodeColumn, ownColumnsOf, writeOwn, type OwnColumn } from "./own-columns.server";
import { writeOwnTranslation } from "./own-translations.server";
import { fieldsAmong, planOwnerRows } from "./plan-owners.server";

function headingsFor({ key, field, part, label }: OwnColumn): Named {
  const former = part?.formerNames ?? [];
  // Accentuate heads a column by its field's name alone, and a sheet may be older than a rename.
  return {
    id: key,
    names: [key, "", "", "", splitKey(key).key, part?.label ?? "", field.kind === "section" ? label : "", ...former],
  };
}

async function* exportedRows(
  admin: Admin,
  { context, references, own }: ValueColumns,
  batches: OwnerBatches,
  locale: string | undefined,
): AsyncGenerator<Cell[][]> {
  const scope = requireScope(context.scope.name);
  const fields = fieldsAmong(own);
  const spellReferences = referenceSpeller(context.state, references);
  // The language stands in each row, so that the file can't be taken for the originals.
  yield [
    [
      ...ownerHeadings(scope),
      ...(locale ? [LANGUAGE] : []),
      ...own.map(({ key }) => key),
      ...references.map(referenceKey),
    ],
  ];
  for await (const batch of batches)
    for (const some of inBatches(batch, BATCH_SIZE)) {
      const locales = context.shopifyLocales.filter((language) => language.locale === locale);
      const owners = await withTranslations(admin, some, keysTranslatedByShopify(fields), locales);
      yield await CellCodec.run(admin, {}, (codec) =>
        owners.map((owner) => {
          const content = ownerState(context.state, fields, owner.metafields);
          const cells = own.map((column) =>
            locale
              ? writeOwnTranslation(codec, content, column, locale)
              : writeOwn(codec, column, decodeColumn(content, column).rows),
          );
          return [...ownerCells(scope, owner), ...(locale ? [locale] : []), ...cells, ...spellReferences(owner)];
        }),
      );
    }
}

/** One heading for each field that a column could become. */
function withoutRepeats(columns: (string | undefined)[]): (string | undefined)[] {
  return columns.map((column, index) =>
    column?.startsWith(NEW_FIELD) && columns.indexOf(column) < index ? undefined : column,
  );
}

/**
 * A row for each owner, with its own values and its references. With a language, it has the translations of the values.
 * With `isStrict` it fits only a sheet that has one of its resource fields, as when a file's target is to be told.
 */
export function valuesSheet(
  admin: Admin,
  context: ScopeFields,
  choices: TranslationChoices & { isStrict?: boolean } = {},
): Dataset {
  const { state, shop, fields } = context;
  const { locale, isStrict } = choices;
  const isTranslated = locale !== undefined || choices.isTranslated === true;
  const scope = requireScope(context.scope.name);
  const references = referenceFieldsIn(state.schema, scope.name);
  const columns = ownColumnsOf(fields);
  const takes = ({ part }: OwnColumn): boolean => !isTranslated || (part !== undefined && isTranslatable(part));
  const keys = [...columns.map(({ key }) => key), ...references.map(referenceKey)];
  const named = [...columns.map(headingsFor), ...referenceHeadings(state.schema, references)];
  const sheet = ownerSheet(scope, named, isStrict || isTranslated ? undefined : newFieldFinder(context));
  const label = `${scope.label} fields`;
  const columnLabels: Record<string, string> = Object.fromEntries([
    ...columns.map((column) => [column.key, column.label] as const),
    ...references.map(referenceKey).map((key) => [key, referenceLabel(state.schema, key, scope.name)] as const),
  ]);
  return {
    ...sheet,
    label: isTranslated ? `${label}' translations${locale ? ` (${locale})` : ""}` : label,
    widens: `references:${scope.name}`,
    sheetNames: [label, scope.plural, ...(scope.hasProduct ? ["Products"] : [])],
    headerNeeds: `ID or Handle, and a column for a field${columns[0] ? `, such as ${columns[0].label}` : ""}`,
    knownHeadings: [HANDLE, ...keys],
    columnLabels,
    columnsIn(headings) {
      const found = withoutRepeats(sheet.columnsIn(headings));
      if (isStrict && !columns.some(({ key }) => found.includes(key))) return [];
      return isTranslated ? withLanguage(headings, found) : found;
    },
    isOwnExport: (headings) =>
      headings[0] === ID &&
      headings.slice(ownerHeadings(scope).length).every((heading) => heading === LANGUAGE || hasNamespace(heading)),

    async plan(job, report) {
      const { columns: given, headings } = job.input;
      const { context: widened, edits } = await withNewFields(job, report, context);
      const columnOf = (key: string): string | undefined =>
        [key, NEW_FIELD + key].find((column) => given.includes(column));
      const present = ownColumnsOf(widened.fields).filter(({ key }) => columnOf(key));
      for (const { key, label: name } of present) columnLabels[key] ??= name;
      for (const { field, label: name } of present.filter((column) => column.field.lock ?? !takes(column)))
        report.note(`The column for ${name} is left out. ${field.lock ?? "It is the same in every language."}`);
      const own = present.filter((column) => !column.field.lock && takes(column));
      if (isTranslated) requireTranslationAccess(context, fieldsAmong(own));
      const planned: ValueColumns = {
        own,
        context: widened,
        references: isTranslated ? [] : references.filter((field) => given.includes(referenceKey(field))),
        foreign: given
          .filter((_column, index) => metafieldHeading(headings[index] ?? ""))
          .map((column) => column.replace(NEW_FIELD, "")),
        localeOf: isTranslated ? localeReader(shop.locales, locale) : undefined,
      };
      const order = [...planned.references.map(referenceKey), ...own.map(({ key }) => columnOf(key) ?? key)];
      await planOwnerRows(
        job,
        report,
        planned,
        await readOwnerRows(job, report, scope, isTranslated ? [...order, LANGUAGE] : order),
      );
      await ownWorkOf(job.items).keepOnly({ edits, basedOn: fieldsAmong(own) });
    },

    async exportRows(job) {
      const exported = { context, references: isTranslated ? [] : references, own: columns.filter(takes) };
      if (isTranslated) requireTranslationAccess(context, fieldsAmong(exported.own));
      const read = [
        ...metafieldKeysOf(fieldsAmong(exported.own), locale ? [locale] : []),
        ...references.map(referenceKey),
      ];
      const owners = await ownersToExport(admin, scope, read, job);
      return owners && exportedRows(admin, exported, owners, locale);
    },
  };
}
