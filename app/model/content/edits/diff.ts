import { dequal } from "dequal";
import { fullKey } from "~/model/base/metafield";
import { metafieldsNamed, shortHash } from "../codec/item-keys";
import { idOf } from "../definitions/ids";
import { namesOf, type GlobalDefinition } from "../definitions/schema";
import { schedulesOf } from "../schedules/schedules";
import { storedGlobal, type ShopState } from "../shop/shop-state";
import { translationSets, type TranslationSet } from "../translations/translations";
import type { Cell, CellEdit, TableEdit } from "../values/content-edit";
import { compareLists, neighboursIn } from "../values/lists";
import { tablesOf, type Table } from "../values/tables";
import {
  differingProperties,
  listIn,
  namesPointedAt,
  renamesBetween,
  targetIdsIn,
  withTargetsRenamed,
  type Definitions,
} from "./definition-lists";
import {
  isOfValues,
  type Definition,
  type DefinitionEdit,
  type DefinitionList,
  type ListEdit,
  type ShopEdit,
} from "./edit";
import {
  cellFor,
  ONLY_ROW,
  partOfText,
  placedRow,
  translationsIn,
  undefinedNames,
  valuesIn,
  versionIn,
  type Cells,
  type GlobalVersion,
} from "./global-values";
import { diffImages } from "./image-edits";

const byId = <Item extends Definition>(items: Item[] = []): Map<string, Item> =>
  new Map(items.map((item) => [idOf(item), item]));

function withoutFields({ fields, ...definition }: Definition & { fields?: unknown }): Definition {
  return definition;
}

function listEdits(list: DefinitionList, before: Definitions, after: Definitions): (DefinitionEdit | ListEdit)[] {
  const renames = renamesBetween(before.schema, after.schema);
  const olds = byId(listIn(before, list)?.map((item) => withTargetsRenamed(item, renames)));
  const news = byId(listIn(after, list));
  const { removed, order } = compareLists([...olds.keys()], [...news.keys()]);
  const [wasAfter, isAfter] = [olds, news].map((items) => neighboursIn([...items.keys()]));
  const edits = (id: string): (DefinitionEdit | ListEdit)[] => {
    const [old, next] = [olds.get(id), news.get(id)];
    const trimmed = (item: Definition): Definition => (old && next ? withoutFields(item) : item);
    const names = [old, next].flatMap((item) => (item ? namesPointedAt(item as object) : []));
    const edit: DefinitionEdit = {
      kind: "definition",
      ...list,
      id,
      from: old ? { after: wasAfter?.get(id) ?? null, value: trimmed(old) } : null,
      to: next ? { after: isAfter?.get(id) ?? null, value: trimmed(next) } : null,
      ...(names.length > 0 && {
        targetIds: { ...targetIdsIn(before.schema, names), ...targetIdsIn(after.schema, names) },
      }),
    };
    if (!old || !next) return [edit];
    const hasFields = "fields" in old && "fields" in next && !dequal(old.fields, next.fields);
    return [
      ...(differingProperties(old, next).length > 0 ? [edit] : []),
      ...(hasFields ? listEdits({ of: "field", section: id }, before, after) : []),
    ];
  };
  return [
    ...removed.flatMap(edits),
    ...(order && list.of !== "schedule" ? [{ kind: "list" as const, ...list, ...order }] : []),
    ...[...news.keys()].flatMap(edits),
  ];
}

export function diffDefinitions(before: Definitions, after: Definitions): ShopEdit[] {
  const [from, to] = [before.schema.syntax, after.schema.syntax];
  const lists = before.schema === after.schema ? [] : (["global", "referenceField", "rule"] as const);
  return [
    ...(from === to ? [] : [{ kind: "syntax" as const, from, to }]),
    ...[...lists, "schedule" as const].flatMap((of) => listEdits({ of }, before, after)),
  ];
}

/** Tells whether the values that Shopify holds without a definition are still those that it held then. */
export function hashOfKept(state: ShopState, definition: GlobalDefinition): string | undefined {
  const values = undefinedNames(state, definition).map((name) => storedGlobal(state, name)?.value);
  return values.length > 0 ? shortHash(JSON.stringify(values)) : undefined;
}

function tableOfField(global: GlobalDefinition, fieldId: string): Table | undefined {
  const tables = tablesOf(global);
  return tables.find(({ fields }) => fields.some((field) => idOf(field) === fieldId)) ?? tables[0];
}

/** `sides` are the global before and after. A cell is named as in the later one that has its field. */
function cellEdit(sides: GlobalDefinition[], fieldId: string, row: string, from?: Cell, to?: Cell): CellEdit[] {
  const meaning = (cell: Cell | undefined): unknown => cell && [cell.value, cell.type, cell.of];
  if (dequal(meaning(from), meaning(to))) return [];
  const found = sides.flatMap((global) => {
    const part = partOfText(global, row, (candidate) => idOf(candidate) === fieldId);
    const blank = part?.kind === "field" ? cellFor(global, part) : { value: null, type: "text" };
    return part ? { part, table: tableOfField(global, fieldId), blank } : [];
  });
  const [first, last] = [found[0], found.at(-1)];
  if (!first || !last) return [];
  const { name: table = "", id: tableId } = last.table ?? {};
  const sidesOfCell = { from: from ?? first.blank, to: to ?? last.blank };
  return [{ kind: "cell", table, tableId, row, field: last.part.name, fieldId, ...sidesOfCell }];
}

/** The edits between two versions of a global's own values, in the order in which they are made. */
export function diffValues(before: GlobalVersion | undefined, after: GlobalVersion | undefined): TableEdit[] {
  const [olds, news] = [valuesIn(before), valuesIn(after)];
  const sides = [before, after].flatMap((version) => version?.definition ?? []);
  const [oldTables = [], newTables = []] = [before, after].map((version) => version && tablesOf(version.definition));
  const fieldIdsOf = (tables: (Table | undefined)[]): string[] => [
    ...new Set(tables.flatMap((table) => table?.fields.map(idOf) ?? [])),
  ];
  const cellEdits = (fieldIds: string[], row: string): CellEdit[] =>
    fieldIds.flatMap((id) => cellEdit(sides, id, row, olds.cells.get(id)?.get(row), news.cells.get(id)?.get(row)));

  const inLists = [...new Set([...olds.rows.keys(), ...news.rows.keys()])].flatMap((tableId): TableEdit[] => {
    const [old, next] = [oldTables, newTables].map((all) =>
      all.find(({ id, repeatable }) => id === tableId && repeatable),
    );
    const [earlier = [], later = []] = [olds, news].map(({ rows }) => rows.get(tableId));
    const [wasAfter, isAfter] = [neighboursIn(earlier), neighboursIn(later)];
    const named = { table: (next ?? old)?.name ?? "", tableId };
    const rowEdit = (row: string): TableEdit => ({
      kind: "row",
      ...named,
      row,
      from: old && wasAfter.has(row) ? placedRow(olds, old, row, wasAfter.get(row) ?? null) : null,
      to: next && isAfter.has(row) ? placedRow(news, next, row, isAfter.get(row) ?? null) : null,
    });
    const { removed, order } = compareLists(earlier, later);
    const fieldIds = fieldIdsOf([old, next]);
    return [
      ...removed.map(rowEdit),
      ...(order ? [{ kind: "order" as const, ...named, ...order }] : []),
      ...later.flatMap((row) => (wasAfter.has(row) ? cellEdits(fieldIds, row) : rowEdit(row))),
    ];
  });
  const singles = fieldIdsOf([...oldTables, ...newTables].filter(({ repeatable }) => !repeatable));
  return [...inLists, ...cellEdits(singles, ONLY_ROW)];
}

function translationEdits(sides: (GlobalDefinition | undefined)[], sets: TranslationSet[][]): CellEdit[] {
  const definitions = sides.filter((side) => side !== undefined);
  return [...new Set(sets.flat().map(({ locale }) => locale))].flatMap((locale) => {
    const texts = sets.map((all) => all.find((set) => set.locale === locale)?.texts ?? {});
    if (dequal(texts[0], texts[1]) && dequal(sides[0], sides[1])) return [];
    const [olds, news] = sides.map((global, side): Cells =>
      translationsIn(global ?? (definitions[0] as GlobalDefinition), texts[side] ?? {}),
    );
    return [...new Set([...(olds?.keys() ?? []), ...(news?.keys() ?? [])])].flatMap((fieldId) => {
      const [from, to] = [olds?.get(fieldId), news?.get(fieldId)];
      return [...new Set([...(from?.keys() ?? []), ...(to?.keys() ?? [])])]
        .flatMap((row) => cellEdit(definitions, fieldId, row, from?.get(row), to?.get(row)))
        .map((edit) => ({ ...edit, locale }));
    });
  });
}

/** The edits of the values and translations of every global. */
export function diffContent(before: ShopState, after: ShopState): TableEdit[] {
  const [olds, news] = [byId(before.schema.globals), byId(after.schema.globals)];
  const isSame = (key: string): boolean => before.metafields.get(key)?.value === after.metafields.get(key)?.value;
  const isUntouched = (name: string): boolean => metafieldsNamed(name).map(fullKey).every(isSame);
  const changedSets = (state: ShopState): TranslationSet[] =>
    translationSets(state, before.schema === after.schema ? (metafield) => !isSame(fullKey(metafield)) : undefined);
  const sets = [before, after].map((state) => Map.groupBy(changedSets(state), ({ global }) => global));
  return [...new Set([...olds.keys(), ...news.keys()])].flatMap((id) => {
    const sides = [olds.get(id), news.get(id)];
    const [old, next] = sides;
    const isAsItWas = old && dequal(old, next) && namesOf(old).every(isUntouched);
    return [
      ...(isAsItWas ? [] : diffValues(versionIn(before, id, next), versionIn(after, id, old))),
      ...translationEdits(
        sides,
        sides.map((global, side) => (global && sets[side]?.get(global.name)) ?? []),
      ),
    ];
  });
}

/** The edits that turn one state of the shop into another. */
export function diff(before: ShopState, after: ShopState): ShopEdit[] {
  if (before === after) return [];
  const [olds, news] = [before, after].map((state) => ({ schema: state.schema, schedules: schedulesOf(state) }));
  const definitions = diffDefinitions(olds as Definitions, news as Definitions).map((edit) => {
    if (!isOfValues(edit) || (edit.from && edit.to)) return edit;
    const kept = hashOfKept(edit.from ? after : before, (edit.from ?? edit.to)?.value as GlobalDefinition);
    return kept ? { ...edit, kept } : edit;
  });
  return [...definitions, ...diffContent(before, after), ...diffImages(before, after)];
}
