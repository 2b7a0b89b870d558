import { ListSearch } from "~/features/assign/list-search.server";
import { findPage } from "~/features/assign/owners-page.server";
import { ownWorkOf } from "~/features/resource-fields/own-work.server";
import { layerKeysIn, ownerGone } from "~/features/resource-fields/owner-content.server";
import { loadFieldsOfScopes } from "~/features/resource-fields/recent-fields.server";
import { CellCodec } from "~/features/transfer/planning/cell-codec.server";
import { ImportReport } from "~/features/transfer/planning/import-report.server";
import { knowDetails } from "~/features/transfer/planning/resource-names.server";
import { OwnerRows } from "~/features/transfer/references/owner-rows.server";
import { referenceSpeller } from "~/features/transfer/references/references-sheet.server";
import type { ValueColumns } from "~/features/transfer/values/draft-owner.server";
import { decodeColumn, ownColumnsOf } from "~/features/transfer/values/own-columns.server";
import { fieldsAmong, planOwnerRows } from "~/features/transfer/values/plan-owners.server";
import { Interrupted } from "~/model/base/interruptions";
import { own } from "~/model/base/json";
import { filterIn } from "~/model/base/list-filter";
import type { ReferenceField, ResourceField } from "~/model/content/definitions/schema";
import { Pins } from "~/model/content/references/pins";
import {
  readReferences,
  referenceFieldsIn,
  referenceKey,
  referenceLabel,
  ruleOf,
} from "~/model/content/references/references";
import { metafieldKeysOf, ownerState } from "~/model/content/resource-fields/owner-state";
import type { ShopState } from "~/model/content/shop/shop-state";
import { tableIdOf } from "~/model/content/values/content-edit";
import type { Row } from "~/model/content/values/tables";
import { Job } from "~/platform/jobs/job.server";
import { giveWay } from "~/platform/runtime/give-way.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { exclusionsAmong } from "~/platform/shopify/owners/excluded-fields.server";
import { MAX_COUNTED } from "~/platform/shopify/owners/owner-queries.server";
import { findVariantsAmong } from "~/platform/shopify/owners/variants.server";
import { MAX_PAGE_SIZE } from "~/platform/shopify/queries/paging";
import { gidOf, Resources, type Resource } from "~/platform/shopify/resources/resources.server";
import { requireScope, scopeOfId, type Scope } from "~/platform/shopify/resources/scopes.server";
import { ensureIndex } from "~/projections/usage/index-status.server";
import { columnId, type GridCell, type GridRow, type GridRows } from "./grid";
import {
  gridCell,
  scheduleNote,
  sheetCells,
  sourceColumn,
  type EditedRow,
  type GridSource,
  type RowsRequest,
  type SourceColumn,
} from "./source.server";

const FIRST_PAGE_SIZE = 100;
const ONLY_VARIANT = "Default Title";

/** One scope's part of a grid. */
interface Part {
  context: ScopeFields;
  columns: SourceColumn[];
}

function partOf(context: ScopeFields): Part {
  const { state, scope, fields } = context;
  const references = referenceFieldsIn(state.schema, scope.name).map((reference): SourceColumn => {
    const key = referenceKey(reference);
    const label = referenceLabel(state.schema, key, scope.name);
    return {
      id: columnId(scope.name, key),
      scope: scope.name,
      key,
      label,
      reference,
      group: `Shared content on ${scope.plural.toLowerCase()}`,
    };
  });
  const own = ownColumnsOf(fields, { joinsRows: true }).map((column) =>
    sourceColumn(scope.name, `${scope.label} fields`, column),
  );
  return { context, columns: [...own, ...references] };
}

function narrowed({ context, columns }: Part, ids: string[]): ValueColumns & Part {
  const chosen = columns.filter(({ id }) => ids.includes(id));
  return {
    context,
    // References come first, as the planner takes them.
    columns: chosen.toSorted((a, b) => Number(!a.reference) - Number(!b.reference)),
    references: chosen.flatMap(({ reference }) => reference ?? []),
    own: chosen.flatMap(({ own }) => own ?? []),
  };
}

const keysOf = ({ context, references, own }: ValueColumns): string[] => [
  ...references.map(referenceKey),
  ...metafieldKeysOf(fieldsAmong(own)),
  ...layerKeysIn(context.state),
];

const FROM_RULE = { note: "A rule gives some of this. Removing it makes an exception to that rule." };

function noteOn(
  { key, own }: SourceColumn,
  { metafields }: Resource,
  content: ShopState,
): Pick<GridCell, "note"> | undefined {
  if (own) return scheduleNote(content, (edit) => tableIdOf(edit) === own.table.id);
  return readReferences(metafields.get(key))?.some(ruleOf) ? FROM_RULE : undefined;
}

/** By owner and then by column. A field that doesn't apply to an owner has a cell only while it holds a value. */
async function cellsOf(
  admin: Admin,
  part: ValueColumns & Part,
  owners: Resource[],
): Promise<Map<string, Map<string, GridCell>>> {
  const { context, columns, references, own } = part;
  const fields = fieldsAmong(own);
  const spell = referenceSpeller(context.state, references);
  const exclusions = await exclusionsAmong<ResourceField | ReferenceField>(admin, context.scope, owners, [
    ...fields,
    ...references,
  ]);
  const decoded: { owner: Resource; content: ShopState; spelled: string[]; rows: (Row[] | undefined)[] }[] = [];
  for (const owner of owners) {
    const content = ownerState(context.state, fields, owner.metafields);
    decoded.push({
      owner,
      content,
      spelled: spell(owner),
      rows: columns.map((column) => column.own && decodeColumn(content, column.own).rows),
    });
    await giveWay();
  }
  return CellCodec.run(
    admin,
    {},
    (codec) =>
      new Map(
        decoded.map(({ owner, content, spelled, rows }) => {
          const cells = columns.flatMap((each, index) => {
            const { id, own: column, reference } = each;
            const cell = column ? gridCell(codec, column, rows[index] ?? []) : { text: spelled[index] ?? "" };
            const isExcluded = exclusions.get(owner.id)?.some((field) => field === (reference ?? column?.field));
            return isExcluded && cell.text === "" ? [] : [[id, { ...cell, ...noteOn(each, owner, content) }] as const];
          });
          return [owner.id, new Map(cells)];
        }),
      ),
  );
}

async function findOwners(
  admin: Admin,
  part: ValueColumns,
  { list, after }: RowsRequest,
): Promise<Omit<GridRows, "rows"> & { owners: Resource[] }> {
  const { state } = part.context;
  const scope = requireScope(part.context.scope.name);
  const resources = new Resources(admin, { ...scope, publishedFilter: undefined }, keysOf(part));
  const idsIn = (name: string): string[] => (own(list, name)?.split(",") ?? []).map((id) => gidOf(scope, id));
  if (list.ids) {
    const [ids, start] = [idsIn("ids"), Number(after) || 0];
    const end = start + MAX_PAGE_SIZE;
    return {
      owners: await resources.findMany(ids.slice(start, end)),
      next: end < ids.length ? String(end) : null,
      count: ids.length,
    };
  }
  const filter = filterIn(new URLSearchParams(list));
  const awaited = (filter.has ?? filter.lacks) !== undefined && (await ensureIndex(admin, state)).awaited;
  if (awaited) throw new Interrupted({ status: "started", job: awaited });
  const search = await ListSearch.of(admin, state, scope, filter);
  const params = new URLSearchParams(after ? { after } : {});
  const { nodes, pageInfo } = await findPage(resources, search, params, after ? MAX_PAGE_SIZE : FIRST_PAGE_SIZE);
  const except = new Set(idsIn("except"));
  // Only products can be counted without being listed.
  const count =
    !after && pageInfo.hasNextPage && scope.name === "product" && !search.isByContent
      ? await search.count()
      : undefined;
  return {
    owners: nodes.filter(({ id }) => !except.has(id)),
    next: pageInfo.hasNextPage ? pageInfo.endCursor : null,
    count: count && count <= MAX_COUNTED ? count - except.size : undefined,
  };
}

async function readRows(admin: Admin, [main, ofVariants]: [Part, ...Part[]], request: RowsRequest): Promise<GridRows> {
  const part = narrowed(main, request.columns);
  const { owners, ...page } = await findOwners(admin, part, request);
  const variantPart = ofVariants && narrowed(ofVariants, request.columns);
  const variants = variantPart?.columns.length
    ? await findVariantsAmong(
        admin,
        owners.map(({ id }) => id),
        keysOf(variantPart),
      )
    : [];
  const cells = new Map([
    ...(await cellsOf(admin, part, owners)),
    ...(variantPart && variants.length > 0 ? await cellsOf(admin, variantPart, variants) : []),
  ]);
  const rowOf = (id: string, title: string, shown: Resource[]): GridRow => ({
    id,
    title,
    handle: shown[0]?.product ? undefined : (shown[0]?.handle ?? undefined),
    owners: Object.fromEntries(shown.map((owner) => [scopeOfId(owner.id).name, owner.id])),
    cells: request.columns.map(
      (column) => shown.map((owner) => cells.get(owner.id)?.get(column)).find(Boolean) ?? null,
    ),
  });
  const byProduct = Map.groupBy(variants, ({ product }) => product?.id);
  const rows = owners.flatMap((owner) => {
    const all = byProduct.get(owner.id) ?? [];
    if (all.every(({ product }) => product?.variantTitle === ONLY_VARIANT))
      return rowOf(owner.id, owner.title, [owner, ...all]);
    const under = all.map((variant) => ({
      ...rowOf(variant.id, variant.product?.variantTitle ?? "", [variant]),
      parent: owner.id,
    }));
    return [rowOf(owner.id, owner.title, [owner]), ...under];
  });
  return { rows, ...page };
}

async function planPart(job: Job, report: ImportReport, part: Part, edited: EditedRow[]): Promise<void> {
  const scope = requireScope(part.context.scope.name);
  const own = [...edited.entries()].filter(([, { owner }]) => scopeOfId(owner) === scope);
  const columns = narrowed(part, [...new Set(own.flatMap(([, { cells }]) => cells.map(({ column }) => column)))]);
  const rows = new OwnerRows(scope, (error) => {
    report.refuse({ ...error, message: `This ${scope.label.toLowerCase()} has been deleted.` });
  });
  for (const [index, row] of own) {
    const cells = sheetCells(report, columns.columns, row, index + 1);
    if (cells) rows.add(row.owner, { number: index + 1, handle: "", cells });
  }
  if (own.length > 0) await planOwnerRows(job, report, columns, rows);
}

/** A product has its variants under it. */
export function scopesInGrid(scope: Scope): Scope[] {
  return scope.name === "product" ? [scope, requireScope("variant")] : [scope];
}

export async function ownersSource(
  admin: Admin,
  state: ShopState,
  scope: Scope,
  options?: { isFresh: boolean },
): Promise<GridSource> {
  const parts = (await loadFieldsOfScopes(admin, scopesInGrid(scope), state, options)).map(partOf) as [Part, ...Part[]];
  knowDetails(admin, parts[0].context.shop);
  return {
    state,
    title: `Edit ${scope.plural.toLowerCase()}`,
    noun: [scope.label.toLowerCase(), (scope.connection ? scope.plural : scope.label).toLowerCase()],
    back: { content: scope.plural, url: `/app/owners/${scope.name}` },
    columns: parts.flatMap(({ columns }) => columns),
    readRows: (request) => readRows(admin, parts, request),
    async readCell({ scope: name, key, own: column }, id) {
      const keys = column ? metafieldKeysOf([column.field]) : [key];
      const owner = await new Resources(admin, requireScope(name), keys).find(id);
      if (!owner) throw ownerGone(requireScope(name));
      return {
        rows: column ? decodeColumn(ownerState(state, [column.field], owner.metafields), column).rows : [],
        references: new Pins(state).read(owner.metafields.get(key)) ?? [],
      };
    },
    async plan(job, report, rows) {
      for (const part of parts) await planPart(job, report, part, rows);
      await ownWorkOf(job.items).keepOnly({ edits: [] });
    },
  };
}
