import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { requireFit } from "~/features/content/save-definition.server";
import { distinctValues } from "~/features/rules/row-gaps.server";
import { InvalidInput, NotFound } from "~/model/base/errors";
import { suggestName } from "~/model/base/names";
import { contentChanges } from "~/model/content/codec/content-changes.server";
import { newId } from "~/model/content/definitions/ids";
import {
  blankReferenceField,
  fieldsOf,
  namesOf,
  type ReferenceField,
  type RowMatch,
  type Rule,
  type Schema,
} from "~/model/content/definitions/schema";
import { referenceKey, referenceKeysIn } from "~/model/content/references/references";
import { rulesOf } from "~/model/content/rules/rules";
import { decodeGlobal, schemaChanges, storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { ICON_SIZE, iconSvg, type IconName } from "~/model/content/templates/template-icons";
import { TEMPLATES, type Template } from "~/model/content/templates/templates";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { readFileStatuses, type FileStatus } from "~/platform/shopify/resources/file-status.server";
import { commit } from "~/store/commit.server";
import { definitionsForReferenceField, findClashes } from "~/store/definitions.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { addImage } from "~/store/uploads.server";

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

const ICON_WAIT_MS = 10_000;
const POLL_MS = 300;

/** A row whose icon Shopify doesn't take in time goes without. */
async function rowsWithIcons(admin: Admin, { definition, rows, icons = [] }: Template): Promise<Template["rows"]> {
  const field = fieldsOf(definition).find(({ type }) => type === "media");
  if (!field) return rows;
  const upload = (icon: IconName): Promise<string | undefined> =>
    addImage(admin, new File([iconSvg(icon)], `${icon}-icon.svg`, { type: "image/svg+xml" })).catch(() => undefined);
  const ids = await Promise.all(icons.map(upload));
  let statuses = new Map<string, FileStatus>();
  const deadline = Date.now() + ICON_WAIT_MS;
  while (Date.now() < deadline) {
    statuses = await readFileStatuses(
      admin,
      ids.filter((id) => id !== undefined),
    );
    if (statuses.values().every(({ url, failure }) => url ?? failure)) break;
    await sleep(POLL_MS);
  }
  return rows.map((values, index) => {
    const { id = "", url } = statuses.get(ids[index] ?? "") ?? {};
    return url ? { ...values, [field.name]: [{ id, url, alt: "", width: ICON_SIZE, height: ICON_SIZE }] } : values;
  });
}

function ruleFor(schema: Schema, { title, definition: { name } }: Template, match: RowMatch): Rule {
  const field = referenceKey({ ...blankReferenceField("product", schema.syntax), name });
  if (!referenceKeysIn(schema, "product").includes(field))
    throw new InvalidInput({ "": `Your products already have a metafield ${field}, which ${title} needs.` });
  const taken = rulesOf(schema).map((rule) => rule.name);
  return {
    name: suggestName(name, taken),
    label: title,
    field,
    enabled: true,
    match: "all",
    conditions: [],
    entries: [{ section: name, match }],
  };
}

/** The definition, its rows, its reference field and any rule arrive in one write. */
export async function applyTemplate(admin: Admin, { name }: z.infer<typeof applyTemplateShape>): Promise<null> {
  const template = TEMPLATES.find(({ definition }) => definition.name === name);
  if (!template) throw new NotFound("There is no such template.");
  const { definition } = template;
  const isAvailable = isTemplateAvailable((await loadWritableState(admin)).schema, template);
  const { match } = template;
  const rows = !isAvailable
    ? []
    : match
      ? (await distinctValues(admin, match.by)).map((value) => ({ [match.field]: value }))
      : await rowsWithIcons(admin, template);
  await commit(admin, async (state) => {
    if (!isTemplateAvailable(state.schema, template))
      throw new InvalidInput({ "": `Your store already uses a name that ${template.title} needs.` });
    await requireFit(admin, state, { next: definition });
    const added = await referenceFieldsFor(admin, state, template);
    const { globals, referenceFields } = state.schema;
    const schema = {
      ...state.schema,
      globals: [...globals, definition],
      referenceFields: [...referenceFields, ...added],
    };
    if (match) schema.rules = [...rulesOf(schema), ruleFor(schema, template, match)];
    const hasValues = namesOf(definition).some((own) => storedGlobal(state, own));
    const examples = hasValues ? {} : { [name]: rows.map((values) => ({ key: newId(), values })) };
    return {
      changes: [...schemaChanges(state, schema), ...contentChanges(decodeGlobal(state, definition), examples)],
    };
  });
  return null;
}
