import { dequal } from "dequal";
import type { ImportError } from "~/model/base/transfer";
import { referenceKey } from "~/model/content/references/references";
import { isBlankSchema, type ReferenceField } from "~/model/content/definitions/schema";
import type { ShopState } from "~/model/content/shop/shop-state";
import { checkGlobal } from "~/model/content/shop/validate-definition";
import { conflictOver, type Redefinition, type SchemaEdit } from "../planning/content-plan.server";
import { rulesOf } from "~/model/content/rules/rules";

export function withItem<Item>(list: Item[], old: Item | undefined, item: Item): Item[] {
  return old ? list.map((other) => (other === old ? item : other)) : [...list, item];
}

/** The shop as it would be with those of the edit's definitions that nobody has changed since the preview. */
export function withSchemaEdit(
  state: ShopState,
  edit: SchemaEdit | undefined,
): { state: ShopState; conflicts: ImportError[] } {
  const conflicts: ImportError[] = [];
  if (!edit) return { state, conflicts };
  const schema = { ...state.schema, ...(isBlankSchema(state.schema) && { syntax: edit.syntax }) };
  const applied = <Item extends { label: string }>(
    list: Item[],
    current: Item | undefined,
    { before, after }: Redefinition<Item>,
    isValid = true,
  ): Item[] => {
    if (dequal(current, after)) return list;
    if (dequal(current, before) && isValid) return withItem(list, current, after);
    conflicts.push(conflictOver(`The definition of ${after.label}`));
    return list;
  };
  for (const change of edit.globals) {
    const current = schema.globals.find(({ name }) => name === change.after.name);
    const isValid = Object.keys(checkGlobal(change.after, current, schema).errors).length === 0;
    schema.globals = applied(schema.globals, current, change, isValid);
  }
  for (const change of edit.referenceFields) {
    const isSame = (field: ReferenceField): boolean =>
      field.scope === change.after.scope && referenceKey(field) === referenceKey(change.after);
    schema.referenceFields = applied(schema.referenceFields, schema.referenceFields.find(isSame), change);
  }
  for (const change of edit.rules ?? []) {
    const rules = rulesOf(schema);
    schema.rules = applied(
      rules,
      rules.find(({ name }) => name === change.after.name),
      change,
    );
  }
  return { state: { ...state, schema }, conflicts };
}
