// A site is one place that holds text: a cell, a translation, a schedule's version of either, or a label.
import { editorPath } from "~/features/content/components/language-switch";
import { mapValues, own, type Json } from "~/model/base/json";
import { languageName } from "~/model/base/language-name";
import { ownerPath } from "~/model/base/resource";
import { findById } from "~/model/content/definitions/ids";
import {
  blankField,
  fieldsOf,
  partsOf,
  type FieldDefinition,
  type GlobalDefinition,
  type ResourceField,
} from "~/model/content/definitions/schema";
import { globalOfEdit } from "~/model/content/edits/describe-edit";
import { ONLY_ROW } from "~/model/content/edits/global-values";
import { referenceKey, withCurrentLabel } from "~/model/content/references/references";
import { rulesOf } from "~/model/content/rules/rules";
import { isOpen, schedulesOf, type Schedule } from "~/model/content/schedules/schedules";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { isLabelRow, translationOf } from "~/model/content/translations/translatable-texts";
import { translationKeySuffix, translationSets } from "~/model/content/translations/translations";
import {
  isImplied,
  localeOf,
  mapCells,
  type Cell,
  type CellEdit,
  type ContentEdit,
  type RowEdit,
} from "~/model/content/values/content-edit";
import { cellOf, cellPath, rowId, subjectOf } from "~/model/content/values/tables";
import { findPassages } from "~/model/field-types/server-side.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";

export interface Site {
  /** Tells it from the shop's other sites. */
  id: string;
  /** Null for shared content. */
  owner: string | null;
  field: FieldDefinition;
  /** The id of its row, in a list or a repeatable section. */
  row: string | null;
  locale: string | null;
  schedule: string | null;
  value: Json;
  /** What it is listed under, where that isn't its owner, and what it is called there. */
  group?: string;
  place: string;
  /** Where the admin shows it. */
  path: string;
  /** Why it can't be replaced. */
  fixed?: string;
}

type Address = Pick<Site, "owner" | "locale" | "schedule"> & { name: string; row: string };

function siteId({ owner, schedule, name, row, locale }: Address): string {
  return [owner, schedule, name, row, locale].join("|");
}

export function hasText(global: GlobalDefinition): boolean {
  return fieldsOf(global).some(({ type }) => findPassages(type));
}

const inLanguage = (place: string, locale: string | null): string =>
  locale ? `${place} (${languageName(locale)})` : place;

/** One global's cells and their translations, or one resource field's on `owner`. */
export function sitesIn(state: ShopState, global: GlobalDefinition, owner: string | null): Site[] {
  const sets = translationSets(state, ({ key }) => key.endsWith(translationKeySuffix(global.name))).filter(
    (set) => set.global === global.name,
  );
  const page = owner ? ownerPath(scopeOfId(owner).name, owner) : editorPath(global.name);
  return decodeGlobal(state, global).flatMap(({ table, rows }) =>
    rows.flatMap((stored, index) =>
      table.fields.filter(hasText).flatMap((field) => {
        const text = { name: field.name, row: rowId(stored), field };
        const subject = subjectOf(table, stored, index);
        const site = (value: Json, locale: string | null): Site => {
          const query = new URLSearchParams({ cell: cellPath(field, { key: text.row }) });
          const place = table.hasRowKeys
            ? `${owner ? subject : subject.slice(`${table.label} · `.length)} · ${field.label}`
            : subject;
          return {
            ...{ owner, field, value, locale, schedule: null },
            id: siteId({ ...text, owner, locale, schedule: null }),
            row: table.repeatable ? text.row : null,
            group: owner ? undefined : global.label,
            place: inLanguage(place, locale),
            path: `${page}${locale ? `/translations/${locale}` : ""}?${query}`,
            fixed: (global as ResourceField).lock,
          };
        };
        const translated = sets.map(({ locale, texts }) => site(translationOf(texts, text)?.value ?? null, locale));
        return [site(cellOf(stored, field), null), ...translated].filter(({ value }) => value !== null);
      }),
    ),
  );
}

/** A schedule with each value that it brings passed through `change`. `fieldsFor` gives an owner's or the shop's definitions. */
export function mapScheduled(
  schedule: Schedule,
  fieldsFor: (owner: string | null) => GlobalDefinition[],
  change: (site: Site) => Json,
): Schedule {
  const mapEdit = (edit: ContentEdit, owner: string | null): ContentEdit => {
    if ((edit.kind !== "cell" && edit.kind !== "row") || isImplied(edit) || isLabelRow(edit.row)) return edit;
    const global = globalOfEdit({ globals: fieldsFor(owner) }, edit);
    const locale = localeOf(edit) ?? null;
    const mapCell = (cell: Cell, fieldId: string): Cell => {
      const found = findById(global && fieldsOf(global), fieldId);
      if (!global || !found || cell.value === null) return cell;
      const field = found.type === cell.type ? found : { ...found, type: cell.type, rules: {} };
      const address = { owner, locale, schedule: schedule.name, name: field.name, row: edit.row };
      const query = new URLSearchParams({ schedule: schedule.name, cell: cellPath(field, { key: edit.row }) });
      const value = change({
        ...{ owner, field, locale, schedule: schedule.name, value: cell.value },
        id: siteId(address),
        row: edit.row === ONLY_ROW ? null : edit.row,
        group: `Schedule “${schedule.label}”`,
        place: inLanguage(global.kind === "section" ? `${global.label} · ${field.label}` : field.label, locale),
        path: owner
          ? `/app/schedules/${schedule.name}`
          : `${editorPath(global.name)}${locale ? `/translations/${locale}` : ""}?${query}`,
      });
      return { ...cell, value };
    };
    return {
      ...edit,
      to: mapCells(edit, (cell, fieldId) => (isBrought(edit, cell) ? mapCell(cell, fieldId) : cell)).to,
    } as ContentEdit;
  };
  const { edits, owners } = schedule;
  return {
    ...schedule,
    edits: edits.map((edit) => mapEdit(edit, null)),
    ...(owners && { owners: mapValues(owners, (own, id) => own.map((edit) => mapEdit(edit, id))) }),
  };
}

function isBrought(edit: CellEdit | RowEdit, cell: Cell): boolean {
  return edit.kind === "cell" ? cell === edit.to : Object.values(edit.to?.cells ?? {}).includes(cell);
}

const SETTING = "This is a label or a setting. Open it to change it.";

function settingSite(
  name: string,
  what: string,
  value: Json,
  where: Pick<Site, "group" | "path">,
  details: Partial<Site> = {},
): Site {
  const { field = { ...blankField(), name }, locale = null } = details;
  const id = siteId({ owner: null, schedule: where.path, name, row: what, locale });
  return {
    id,
    owner: null,
    field,
    row: null,
    locale,
    schedule: null,
    value,
    ...where,
    place: inLanguage(what, locale),
    fixed: SETTING,
  };
}

function settingsOf(global: GlobalDefinition, where: Pick<Site, "group" | "path">): Site[] {
  return partsOf(global).flatMap((part) => {
    const site = (what: string, value: Json, details?: Partial<Site>): Site =>
      settingSite(part.name, part === global ? what : `${part.label} · ${what}`, value, where, details);
    return [
      site("Label", part.label),
      ...Object.entries(part.translatedLabels ?? {}).map(([locale, label]) => site("Label", label, { locale })),
      site("Help text", part.helpText),
      ...(part.kind === "field"
        ? [site("Default", part.default, { field: part }), site("Choices", part.rules.choices?.join("\n") ?? "")]
        : []),
    ];
  });
}

function translatedLabels(state: ShopState, global: GlobalDefinition): Site[] {
  return translationSets(state, ({ key }) => key.endsWith(translationKeySuffix(global.name))).flatMap(
    ({ locale, texts }) =>
      partsOf(global).flatMap(({ name, label }) =>
        Object.entries(own(texts, name) ?? {}).flatMap(([row, { value }]) => {
          const path = `${editorPath(global.name)}/translations/${locale}?${new URLSearchParams({ cell: cellPath({ name }, { key: row }) })}`;
          return isLabelRow(row)
            ? settingSite(name, `Label “${label}”`, value, { group: global.label, path }, { locale })
            : [];
        }),
      ),
  );
}

export function definitionsFinder(
  state: ShopState,
  contexts: ScopeFields[],
): (owner: string | null) => GlobalDefinition[] {
  return (owner) =>
    owner ? (contexts.find(({ scope }) => scope.name === scopeOfId(owner).name)?.fields ?? []) : state.schema.globals;
}

/** All that the shop itself stores, a global or a schedule at a time. `everyday` is without its live schedules. */
export function* sharedSites(everyday: ShopState, contexts: ScopeFields[]): Generator<Site[]> {
  const { globals, referenceFields } = everyday.schema;
  for (const global of globals)
    yield [
      ...settingsOf(global, { group: global.label, path: `${editorPath(global.name)}/definition` }),
      ...translatedLabels(everyday, global),
      ...sitesIn(everyday, global, null),
    ];
  for (const schedule of schedulesOf(everyday)) {
    const { name, label } = schedule;
    const sites = [settingSite(name, "Name", label, { group: `Schedule “${label}”`, path: `/app/schedules/${name}` })];
    // What one without an end has changed is everyday content by now.
    if (isOpen(schedule))
      mapScheduled(schedule, definitionsFinder(everyday, contexts), (site) => {
        sites.push(site);
        return site.value;
      });
    yield sites;
  }
  yield rulesOf(everyday.schema).map(({ name, label }) =>
    settingSite(name, "Name", label, { group: `Rule “${label}”`, path: "/app/rules" }),
  );
  for (const { scope, fields } of contexts)
    yield fields.flatMap((field) =>
      settingsOf(field, {
        group: `${scope.label} field ${field.label}`,
        path: `/app/fields/${scope.name}/${field.name}`,
      }),
    );
  // One that the app made for a global has that global's label.
  const named = referenceFields.filter(
    (field) => !globals.some(({ label }) => label === withCurrentLabel(everyday.schema, field).label),
  );
  yield named.map((field) =>
    settingSite(referenceKey(field), "Label", field.label, {
      group: `Reference field ${field.label}`,
      path: `/app/reference-fields/${field.scope}/${referenceKey(field)}`,
    }),
  );
}
