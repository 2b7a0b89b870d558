import { z } from "zod";
import { requireFit } from "~/features/content/save-definition.server";
import { contentChanges } from "~/features/content/values.server";
import { InvalidInput, NotFound } from "~/model/base/errors";
import { referenceKey } from "~/model/content/references";
import { blankReferenceField, namesOf, type ReferenceField, type Schema } from "~/model/content/schema";
import { decodeGlobal, schemaChanges, storedGlobal, type ShopState } from "~/model/content/shop-state";
import { newRowKey } from "~/model/content/tables";
import { TEMPLATES, type Template } from "~/model/content/templates";
import type { Admin } from "~/platform/shopify/gateway.server";
import { commit, NO_CHANGE } from "~/store/commit.server";
import { definitionsForReferenceField, findClashes } from "~/store/definitions.server";

export const applyTemplateShape = z.object({ name: z.string() });

export function isTemplateAvailable({ globals }: Schema, { definition }: Template): boolean {
  const taken = globals.flatMap(namesOf);
  return !namesOf(definition).some((name) => taken.includes(name));
}

async function referenceFieldsFor(admin: Admin, state: ShopState, template: Template): Promise<ReferenceField[]> {
  const { name, label } = template.definition;
  const field = { ...blankReferenceField("product", state.schema.syntax), name, label, targets: [name] };
  const exists = state.schema.referenceFields.some(
    (other) => other.scope === field.scope && referenceKey(other) === referenceKey(field),
  );
  if (!template.isReferenced || exists) return [];
  const clashes = await findClashes(admin, { before: [], after: definitionsForReferenceField(state, field) });
  return clashes.length > 0 ? [] : [field];
}

/** The definition, its example rows and its reference field arrive in one write. */
export async function applyTemplate(admin: Admin, { name }: z.infer<typeof applyTemplateShape>): Promise<null> {
  const template = TEMPLATES.find(({ definition }) => definition.name === name);
  if (!template) throw new NotFound("There is no such template.");
  const { definition } = template;
  await commit(admin, async (state, earlier) => {
    if (!isTemplateAvailable(state.schema, template)) {
      if (earlier) return NO_CHANGE;
      throw new InvalidInput({ "": `Your store already uses a name that ${template.title} needs.` });
    }
    const { after } = await requireFit(admin, state, { next: definition });
    const added = await referenceFieldsFor(admin, state, template);
    const definitions = {
      before: [],
      after: [...after, ...added.flatMap((field) => definitionsForReferenceField(state, field))],
    };

    const { globals, referenceFields } = state.schema;
    const schema = {
      ...state.schema,
      globals: [...globals, definition],
      referenceFields: [...referenceFields, ...added],
    };
    const hasValues = namesOf(definition).some((own) => storedGlobal(state, own));
    const examples = hasValues ? {} : { [name]: template.rows.map((values) => ({ key: newRowKey(), values })) };
    return {
      changes: [...schemaChanges(state, schema), ...contentChanges(decodeGlobal(state, definition), examples)],
      definitions,
    };
  });
  return null;
}
