// Changes to a definition that are made from its content's page. Each sets one thing, so it needs no version.
import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { suggestName } from "~/model/base/names";
import { versioned } from "~/model/base/version.server";
import { blankField, namesOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { validationsShape } from "~/model/content/definitions/schema-format";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { saveDefinition } from "./save-definition.server";
import { displayChanges, displayShape, requireRenamedGlobal } from "./values.server";

export const setLayoutShape = displayShape.extend({ name: z.string() });

export async function setLayout(admin: Admin, { name, ...display }: z.infer<typeof setLayoutShape>): Promise<null> {
  await commit(admin, (state) => ({ changes: displayChanges(state, requireRenamedGlobal(state, name), display) }));
  return null;
}

export const addFieldShape = z.object({
  name: z.string(),
  label: z.string(),
  type: z.string(),
  rules: validationsShape.default({}),
});

export async function addField(
  admin: Admin,
  { name, label, type, rules }: z.infer<typeof addFieldShape>,
): Promise<GlobalDefinition> {
  const state = await loadWritableState(admin);
  const section = requireRenamedGlobal(state, name);
  if (section.kind !== "section") throw new InvalidInput({ "": "Only a section has fields." });
  if (label.trim() === "") throw new InvalidInput({ label: "Enter a label." });
  // A name that still has values would bring them back.
  const taken = [...state.schema.globals.flatMap(namesOf), ...[...state.metafields.values()].map(({ key }) => key)];
  const field = { ...blankField(), name: suggestName(label, taken, section.name), label, type, rules };
  const value = { ...section, fields: [...section.fields, field] };
  return (await saveDefinition(admin, { value, version: versioned(section).version })).value;
}
