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
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import type { Cell } from "../files/sheet";
import type { Dataset } from "../planning/dataset";
import type { Named } from "../planning/headings";
import { HANDLE } from "./owner-rows.server";
import { ownerCells, ownerHeadings, ownerSheet } from "./owner-sheet.server";
import { planReferences } from "./plan-references.server";
import { readOwnerRows } from "./read-owner-rows.server";
import { ReferenceNames } from "./reference-names";
import { ownersToExport, type OwnerBatches } from "./sheet-owners.server";

export function referenceHeadings(schema: Schema, fields: ReferenceField[]): Named[] {
  return fields.map((field) => ({
    id: referenceKey(field),
    names: [referenceKey(field), "", "", "", field.name, field.label, withCurrentLabel(schema, field).label],
  }));
}

/** Gives a function that spells an owner's references, a cell for each field. */
export function referenceSpeller(state: ShopState, fields: ReferenceField[]): (owner: OwnerMetafields) => string[] {
  const columns = fields.map((field) => ({ key: referenceKey(field), names: new ReferenceNames(state, field) }));
  const pins = new Pins(state);
  return ({ metafields }) => columns.map(({ key, names }) => names.spell(pins.read(metafields.get(key)) ?? []));
}

async function* exportedRows(
  state: ShopState,
  scope: Scope,
  fields: ReferenceField[],
  batches: OwnerBatches,
): AsyncGenerator<Cell[][]> {
  const spell = referenceSpeller(state, fields);
  yield [[...ownerHeadings(scope), ...fields.map(referenceKey)]];
  for await (const owners of batches) yield owners.map((owner) => [...ownerCells(scope, owner), ...spell(owner)]);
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
    ...ownerSheet(scope, referenceHeadings(state.schema, fields)),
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
