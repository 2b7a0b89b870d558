import type { HistoryEntry } from "@prisma/client";
import { changeDefinition } from "~/features/content/changes/change-definition.server";
import { changeValues } from "~/features/content/changes/change-values.server";
import { rename } from "~/features/content/changes/rename.server";
import { contentChanges, requireGlobal, valuesFrom } from "~/features/content/values.server";
import { differencesBetween, type Difference, type Line } from "~/model/base/differences";
import { InvalidInput } from "~/model/base/errors";
import { mapValues, own } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";
import { matchedRows } from "~/model/content/codec/compare-content";
import { contentFrom, type DecodedTable } from "~/model/content/codec/decode";
import type { GlobalVersion } from "~/model/content/reverse";
import { fieldsOf, findOwningGlobal, namesOf, type FieldDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal } from "~/model/content/shop/shop-state";
import { hasStoredValue } from "~/model/content/shop/check-against-stored";
import { cellOf, tablesOf, type Row } from "~/model/content/values/tables";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { asLastSeen, lineageOf, REMOVED, renamesIn, versionsOf } from "~/projections/history/lineage.server";
import { contentLines, definitionLines, underNames } from "~/projections/history/versions";
import { loadWritableState } from "~/store/edit-lock.server";
import { requireConfirmation, type GivenAnswer } from "~/store/questions.server";
import { exposures, requireApproval } from "~/store/review.server";

/** `fields` take their old values. With `takesRows`, the rows and their order are the old ones too. */
function restoredRows({ table, rows }: DecodedTable, old: Row[], fields: FieldDefinition[], takesRows: boolean): Row[] {
  const matched = matchedRows(rows, old);
  const [currentByKey, oldByKey] = [rows, matched].map((list) => new Map(list.map((row) => [row.key, row])));
  return (takesRows ? matched : rows).map((row) => {
    const cells = table.fields.map(
      (field) => [field.name, cellOf((fields.includes(field) ? oldByKey : currentByKey)?.get(row.key), field)] as const,
    );
    return { ...row, values: Object.fromEntries(cells) };
  });
}

export function requirePreview(admin: Admin, note: string, conversions: Difference[]): void {
  const question = {
    title: "Go back to this version?",
    notes: [note],
    decisions: [],
    conversions,
    confirmLabel: "Go back",
  };
  if (conversions.length > 0) requireConfirmation(note, question, admin.dialog?.answer);
}

/** A version of the definition brings back only values that are missing. One of the values brings them all back. */
export async function restoreGlobal(
  given: Admin,
  record: HistoryEntry,
  stored: GlobalVersion,
  answer: GivenAnswer,
): Promise<void> {
  const { kind } = record;
  const { name: currentName, names, isDeleted, privateSince } = await lineageOf(record);
  const before = await loadWritableState(given);
  const current = isDeleted ? undefined : before.schema.globals.find(({ name }) => name === currentName);
  const renames = Object.entries(kind === "definition" ? renamesIn(versionsOf(record)) : {}).flat();
  const wantedName = renames.find((name) => namesOf(stored.definition).includes(name));
  if (current && wantedName) {
    const from = own(names, wantedName) ?? wantedName;
    if (from !== wantedName) await rename(given, { from, to: wantedName, answer });
    return;
  }
  // A field that was removed since comes back under its own name, but its values never go to a namesake.
  const revived = (name: string): string => (kind === "values" && current ? name : name.replace(REMOVED, ""));
  const { definition, content } = underNames(stored, mapValues(names, revived));
  if (!current && findOwningGlobal(before.schema.globals, definition.name))
    throw new InvalidInput({
      "": `This is the history of a deleted ${definition.kind}. Something else is called ${definition.name} now: rename that first.`,
    });
  const redefines = kind === "definition" || !current;
  const now = current && { definition: current, content: contentFrom(decodeGlobal(before, current)) };
  const linesOf = (version?: GlobalVersion): Line[] => (redefines ? definitionLines(version) : contentLines(version));
  requirePreview(
    given,
    `${definition.label} goes back to this version. Every change since is taken back too.`,
    differencesBetween(linesOf(now), linesOf({ definition, content })),
  );
  let admin = given;
  if (redefines) {
    const value = { ...definition, formerNames: current?.formerNames };
    await changeDefinition(admin, { value, version: current ? versionOf(current) : null, answer }, { isTyped: false });
  }
  const state = await loadWritableState(admin);
  const global = requireGlobal(state, definition.name);
  const tables = decodeGlobal(state, global);
  const value = tables.flatMap((decoded) => {
    const { table, rows } = decoded;
    const old = own(content, table.name);
    const oldTable = tablesOf(definition).find(({ name }) => name === table.name);
    const wanted = table.fields.filter(
      ({ name }) =>
        fieldsOf(definition).some((field) => field.name === name) &&
        (kind === "values" || !hasStoredValue(state, name)),
    );
    if (wanted.length === 0) return [];
    const isAlike =
      oldTable?.repeatable === table.repeatable &&
      wanted.every(({ name, type }) => oldTable.fields.some((field) => field.name === name && field.type === type));
    if (!old || !isAlike)
      throw new InvalidInput({ "": `${table.label} had another type or shape then. Restore that definition first.` });
    return [[table.name, restoredRows(decoded, old, wanted, kind === "values" || rows.length === 0)] as const];
  });
  admin = {
    ...admin,
    approved: requireApproval(
      admin,
      exposures(asLastSeen(definition, privateSince), global, contentChanges(tables, Object.fromEntries(value))),
    ),
  };
  await changeValues(admin, {
    name: definition.name,
    version: valuesFrom(tables).version,
    value: Object.fromEntries(value),
    answer,
  });
}
