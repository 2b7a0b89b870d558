import { changeDefinition } from "~/features/content/changes/change-definition.server";
import { changeValues } from "~/features/content/changes/change-values.server";
import { requireGlobal, valuesFrom } from "~/features/content/values.server";
import { InvalidInput } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";
import { matchedRows } from "~/model/content/compare-content";
import type { DecodedTable } from "~/model/content/decode";
import { fieldsOf, type FieldDefinition, type GlobalDefinition } from "~/model/content/schema";
import { decodeGlobal } from "~/model/content/shop-state";
import { hasStoredValue } from "~/model/content/stored-fit";
import { cellOf, tablesOf, type Row } from "~/model/content/tables";
import type { Admin } from "~/platform/shopify/gateway.server";
import { underCurrentNames, type GlobalVersion } from "~/projections/history/versions";
import { loadWritableState } from "~/store/edit-lock.server";
import type { GivenAnswer } from "~/store/questions.server";

function publicNames(global: GlobalDefinition): string[] {
  return global.private
    ? []
    : fieldsOf(global)
        .filter((field) => !field.private)
        .map(({ name }) => name);
}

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

/** A version of the definition brings back only values that are missing. One of the values brings them all back. */
export async function restoreGlobal(
  admin: Admin,
  stored: GlobalVersion,
  kind: "definition" | "values",
  answer: GivenAnswer,
): Promise<void> {
  const { schema } = await loadWritableState(admin);
  const { definition, content } = underCurrentNames(stored, schema);
  const current = schema.globals.find(({ name }) => name === definition.name);
  if (kind === "definition" || !current)
    await changeDefinition(admin, { value: definition, version: current ? versionOf(current) : null, answer });

  const state = await loadWritableState(admin);
  const global = requireGlobal(state, definition.name);
  const exposed = fieldsOf(definition).find(
    ({ name }) => publicNames(global).includes(name) && !publicNames(definition).includes(name),
  );
  if (exposed)
    throw new InvalidInput({
      "": `${exposed.label} was private then and is public now. Make it private before you restore this.`,
    });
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
  await changeValues(admin, {
    name: definition.name,
    version: valuesFrom(tables).version,
    value: Object.fromEntries(value),
    answer,
  });
}
