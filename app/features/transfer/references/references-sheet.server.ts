import { Pins } from "~/model/content/references/pins";
import {
  referenceFieldsIn,
  referenceKey,
  referenceLabel,
  withCurrentLabel,
} from "~/model/content/references/references";
import type { ReferenceField, Schema } from "~/model/content/definitions/schema";
import type { ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { SCOPES, type Scope } from "~/platform/shopify/resources/scopes.server";
import { fold, type Cell } from "../files/sheet";
import { COMMAND } from "../planning/commands";
import type { Dataset, Evidence, SheetTop } from "../planning/dataset";
import { metafieldHeading, nameFinder, productSheetIn } from "../planning/headings";
import { HANDLE, ID } from "./owner-rows.server";
import { planReferences } from "./plan-references.server";
import { OPTIONS, readOwnerRows, VARIANT_COMMAND } from "./read-owner-rows.server";
import { ReferenceNames } from "./reference-names";
import { ownersToExport, type OwnerBatches } from "./sheet-owners.server";

/** There for people to read. It is never imported. */
const TITLE = "Title";
/** What people name a product by, which doesn't tell it from the others. */
const NOT_UNIQUE = /^((product|variant|collection|page|blog|article)s?[ _]?)?(title|name|sku|barcode)?$/;

function columnFinder(schema: Schema, scope: Scope, fields: ReferenceField[]): Dataset["columnsIn"] {
  const keys = fields.map(referenceKey);
  const find = nameFinder([
    { id: ID, names: [ID, "_id", `${scope.label} ID`] },
    { id: HANDLE, names: [HANDLE, "_handle", "URL handle", `${scope.label} handle`] },
    { id: TITLE, names: [TITLE] },
    { id: COMMAND, names: ["Command"] },
    ...(scope.name === "variant" ? [VARIANT_COMMAND, ...OPTIONS].map((id) => ({ id, names: [id] })) : []),
    ...fields.map((field) => ({
      id: referenceKey(field),
      names: [referenceKey(field), "", "", "", field.name, field.label, withCurrentLabel(schema, field).label],
    })),
  ]);
  return (headings) => {
    // In Matrixify's product sheet, the plain ID and metafields are the product's.
    const has = (pattern: RegExp): boolean => headings.some((heading) => pattern.test(fold(heading)));
    const isOfProducts =
      scope.name === "variant" &&
      (has(/^option1 value$/) || (has(/^variant id$/) && has(/^(id|variant metafield.*)$/)));
    const columns = headings.map((heading) => {
      const metafield = metafieldHeading(heading);
      if (!metafield) return isOfProducts && fold(heading) === "id" ? undefined : find(heading);
      const owner = metafield.scope ?? (isOfProducts ? "product" : scope.name);
      return owner === scope.name ? keys.find((key) => key.toLowerCase() === metafield.key) : undefined;
    });
    const namesOwners = !scope.connection || columns.includes(ID) || columns.includes(HANDLE);
    if (!columns.some((column) => column && keys.includes(column))) return [];
    if (namesOwners) return columns;
    const title = headings.findIndex(
      (heading, index) => heading && !keys.includes(columns[index] ?? "") && NOT_UNIQUE.test(fold(heading)),
    );
    return title < 0 || !scope.identity ? [] : columns.with(title, TITLE);
  };
}

function examine(scope: Scope, { headings, columns, cellsIn }: SheetTop): Evidence {
  if (scope.connection && !columns.includes(ID) && !columns.includes(HANDLE)) {
    const plural = scope.plural.toLowerCase();
    return {
      request: `This sheet seems to give content to ${plural}, but the column “${headings[columns.indexOf(TITLE)] ?? ""}” can't tell ${plural} apart. Add a column Handle or ID, as in an export of ${scope.label} references.`,
    };
  }
  const types = new Set(cellsIn(ID).flatMap((id) => /^gid:\/\/shopify\/(\w+)\//.exec(id)?.[1] ?? []));
  const other = SCOPES.find(({ typeName }) => types.has(typeName));
  if (other && !types.has(scope.typeName)) return { objection: `a sheet of ${other.plural.toLowerCase()}` };
  if (!scope.hasProduct && productSheetIn(headings)) return { objection: productSheetIn(headings) };
  if (!scope.connection && cellsIn(HANDLE).length > 0) return { objection: "a sheet of things that have handles" };
  const namesScope = headings.some((heading, index) => columns[index] && metafieldHeading(heading)?.scope);
  const isOfProducts = scope.hasProduct === true && productSheetIn(headings) !== undefined;
  return { isOwn: other !== undefined || namesScope || isOfProducts };
}

async function* exportedRows(
  state: ShopState,
  scope: Scope,
  fields: ReferenceField[],
  batches: OwnerBatches,
): AsyncGenerator<Cell[][]> {
  const columns = fields.map((field) => ({ key: referenceKey(field), names: new ReferenceNames(state, field) }));
  const pins = new Pins(state);
  // The long form of an ID is one that Excel can't round.
  yield [[ID, ...(scope.identity ? [HANDLE, TITLE] : []), ...fields.map(referenceKey)]];
  for await (const owners of batches)
    yield owners.map(({ id, handle, title, metafields }) => [
      id,
      ...(scope.identity ? [handle, title] : []),
      ...columns.map(({ key, names }) => names.spell(pins.read(metafields.get(key)) ?? [])),
    ]);
}

export function referencesSheet(admin: Admin, state: ShopState, scope: Scope): Dataset {
  const fields = referenceFieldsIn(state.schema, scope.name);
  const keys = fields.map(referenceKey);
  const labels = Object.fromEntries(keys.map((key) => [key, referenceLabel(state.schema, key, scope.name)]));
  return {
    label: `${scope.label} references`,
    sheetNames: [`${scope.label} references`, scope.plural, ...(scope.hasProduct ? ["Products"] : [])],
    headerNeeds:
      keys.length > 0
        ? `ID or Handle, and a column for one of the reference fields: ${Object.values(labels).join(", ")}`
        : `a reference field, and there is none for ${scope.plural.toLowerCase()} yet`,
    knownHeadings: [HANDLE, ...keys],
    columnLabels: labels,
    columnsIn: columnFinder(state.schema, scope, fields),
    qualifiers: (headings) => ({
      replacesLists: true,
      descriptive:
        scope.isCustomerData || productSheetIn(headings)
          ? ["status", "hiding", "language", "place", "time"]
          : ["status"],
    }),
    examine: (top) => examine(scope, top),
    async plan(job, report) {
      const { columns } = job.input;
      const present = fields.filter((field) => columns.includes(referenceKey(field)));
      const rows = await readOwnerRows(job, report, scope, present.map(referenceKey));
      await planReferences(job, report, state, { scope, fields: present, rows });
    },
    async exportRows(job) {
      const owners = await ownersToExport(admin, scope, keys, job);
      return owners && exportedRows(state, scope, fields, owners);
    },
  };
}
