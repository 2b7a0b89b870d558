// Changes to a definition that are made from its content's page. Each sets one thing, so it needs no version.
import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { suggestName } from "~/model/base/names";
import { versioned } from "~/model/base/version.server";
import { LAYOUTS } from "~/model/content/public/layout";
import { blankField, namesOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { schemaChanges } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { saveDefinition } from "./save-definition.server";
import { requireRenamedGlobal } from "./values.server";

export const setLayoutShape = z.object({ name: z.string(), layout: z.enum(LAYOUTS).nullable(), dialog: z.boolean() });

export async function setLayout(admin: Admin, { name, layout, dialog }: z.infer<typeof setLayoutShape>): Promise<null> {
  await commit(admin, (state) => {
    const global = requireRenamedGlobal(state, name);
    const next = { ...global, layout: layout ?? undefined, dialog: dialog || undefined };
    const globals = state.schema.globals.map((other) => (other === global ? next : other));
    return { changes: schemaChanges(state, { ...state.schema, globals }) };
  });
  return null;
}

export const addFieldShape = z.object({ name: z.string(), label: z.string(), type: z.string() });

export async function addField(
  admin: Admin,
  { name, label, type }: z.infer<typeof addFieldShape>,
): Promise<GlobalDefinition> {
  const state = await loadWritableState(admin);
  const section = requireRenamedGlobal(state, name);
  if (section.kind !== "section") throw new InvalidInput({ "": "Only a section has fields." });
  if (label.trim() === "") throw new InvalidInput({ label: "Enter a label." });
  // A name that still has values would bring them back.
  const taken = [...state.schema.globals.flatMap(namesOf), ...[...state.metafields.values()].map(({ key }) => key)];
  const field = { ...blankField(), name: suggestName(label, taken, section.name), label, type };
  const value = { ...section, fields: [...section.fields, field] };
  return (await saveDefinition(admin, { value, version: versioned(section).version }, {})).value;
}
