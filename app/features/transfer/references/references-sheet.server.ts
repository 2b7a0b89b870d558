import { Pins } from "~/model/content/pins";
import { referenceFieldsIn, referenceKey } from "~/model/content/references";
import type { ReferenceField } from "~/model/content/schema";
import type { ShopState } from "~/model/content/shop-state";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { Admin } from "~/platform/shopify/gateway.server";
import type { Scope } from "~/platform/shopify/scopes.server";
import { fold, isBlank, tidy, type Cell } from "../files/sheet";
import type { Dataset } from "../planning/dataset";
import { metafieldHeading, nameFinder } from "../planning/headings";
import { errorAt } from "../planning/import-report.server";
import { HANDLE, ID, OwnerRows, readOwnerId } from "./owner-rows.server";
import { planReferences } from "./plan-references.server";
import { ReferenceNames } from "./reference-names";
import { ownersToExport, type OwnerBatches } from "./sheet-owners.server";

/** There for people to read. It is never imported. */
const TITLE = "Title";

function columnFinder(scope: Scope, fields: ReferenceField[]): Dataset["columnsIn"] {
  const keys = fields.map(referenceKey);
  const find = nameFinder([
    { id: ID, names: [ID, "_id", `${scope.label} ID`] },
    { id: HANDLE, names: [HANDLE, "_handle", "URL handle", `${scope.label} handle`] },
    { id: TITLE, names: [TITLE] },
    ...fields.map((field) => ({
      id: referenceKey(field),
      names: [referenceKey(field), "", "", "", field.name, field.label],
    })),
  ]);
  return (headings) => {
    // In Matrixify's product sheet, the plain ID and metafields are the product's.
    const isOfProducts =
      scope.name === "variant" &&
      headings.some((heading) => fold(heading) === "variant id") &&
      headings.some((heading) => /^(id|variant metafield.*)$/.test(fold(heading)));
    const columns = headings.map((heading) => {
      const metafield = metafieldHeading(heading);
      if (!metafield) return isOfProducts && fold(heading) === "id" ? undefined : find(heading);
      const owner = metafield.scope ?? (isOfProducts ? "product" : scope.name);
      return owner === scope.name ? keys.find((key) => key.toLowerCase() === metafield.key) : undefined;
    });
    const namesOwners = !scope.connection || columns.includes(ID) || columns.includes(HANDLE);
    return namesOwners && columns.some((column) => column && keys.includes(column)) ? columns : [];
  };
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
  return {
    label: `${scope.label} references`,
    sheetNames: [`${scope.label} references`, scope.plural, ...(scope.hasProduct ? ["Products"] : [])],
    headerNeeds:
      keys.length > 0
        ? `ID or Handle, and a column for one of the reference fields: ${keys.join(", ")}`
        : `a reference field, and there is none for ${scope.plural.toLowerCase()} yet`,
    knownHeadings: [HANDLE, ...keys],
    columnsIn: columnFinder(scope, fields),
    async plan(job, report) {
      const { columns } = job.input;
      const present = fields.filter((field) => columns.includes(referenceKey(field)));
      const positions = present.map((field) => columns.indexOf(referenceKey(field)));
      const rows = new OwnerRows(scope, (error) => {
        report.refuse(error);
      });
      for await (const { number, cells } of report.rows()) {
        const id = readOwnerId(scope, cells[columns.indexOf(ID)]);
        const handle = tidy(cells[columns.indexOf(HANDLE)]);
        const texts = positions.map((position) => (isBlank(cells[position]) ? "" : tidy(cells[position])));
        if (id instanceof Invalid) report.refuse(errorAt(number, ID, id));
        else if (!texts.some(Boolean)) continue;
        else if (id || handle || !scope.connection) rows.add(id, { number, handle, cells: texts });
        else report.refuse(errorAt(number, null, { message: "This row has neither an ID nor a handle." }));
      }
      await planReferences(job, report, state, { scope, fields: present, rows });
    },
    async exportRows(job) {
      const owners = await ownersToExport(admin, scope, keys, job);
      return owners && exportedRows(state, scope, fields, owners);
    },
  };
}
