import { dequal } from "dequal";
import { z } from "zod";
import { Conflict, InvalidInput, requireNoErrors, type Versioned } from "~/model/base/errors";
import { jsonChange, type MetafieldChange } from "~/model/base/metafield";
import { versioned } from "~/model/base/version.server";
import { fieldsOf, globalMetafield, type GlobalDefinition } from "~/model/content/definitions/schema";
import { globalShape } from "~/model/content/definitions/schema-format";
import { decodeGlobal, deletionsOf, schemaChanges, type ShopState } from "~/model/content/shop/shop-state";
import { checkAgainstStored, namePath, reshapedNames } from "~/model/content/shop/check-against-stored";
import { checkGlobal } from "~/model/content/shop/validate-definition";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit, remainderOf } from "~/store/commit.server";
import { definitionsForGlobal, findClashes, type DefinitionChange } from "~/store/definitions.server";
import { effectsOf, LOSSES, publishing, requireApproval, reviewSchedules } from "~/store/review.server";
import { convertedChanges, withoutGlobals, type Converted } from "./converted-changes.server";
import { requireGlobal } from "./values.server";
import { withRendering } from "~/platform/threads/with-rendering.server";

/** A version of null creates the definition. */
export const saveDefinitionShape = z.object({ value: globalShape, version: z.string().nullable() });

/** Empty columns for fields that a section with rows has gained, so that all its columns are of one length. */
function newColumns(state: ShopState, name: string): MetafieldChange[] {
  return decodeGlobal(state, requireGlobal(state, name))
    .filter(({ table, rows }) => table.hasRowKeys && rows.length > 0)
    .flatMap(({ columns, rows }) =>
      columns
        .filter(({ metafield }) => !metafield)
        .map(({ field, syntax }) =>
          jsonChange(
            globalMetafield(field.name),
            rows.map(() => null),
            { stored: undefined, syntax },
          ),
        ),
    );
}

export async function requireFit(
  admin: Admin,
  state: ShopState,
  { previous, next }: { previous?: GlobalDefinition; next: GlobalDefinition },
): Promise<DefinitionChange> {
  requireNoErrors(checkAgainstStored(state, previous, next));
  const change = {
    before: previous ? definitionsForGlobal(state, previous) : [],
    after: definitionsForGlobal(withoutGlobals(state, previous ? reshapedNames(previous, next) : []), next),
  };
  const clashes = (await findClashes(admin, change)).map(({ key, type }) => [
    namePath(next, key),
    `The shop metafield globals.${key} is already defined as ${type}. Choose another name.`,
  ]);
  requireNoErrors(Object.fromEntries(clashes) as Record<string, string>);
  return change;
}

interface Options {
  /** Sees a valid change to an existing definition before it is made, and may throw to stop it. */
  guard?: (admin: Admin, state: ShopState, previous: GlobalDefinition, next: GlobalDefinition) => Promise<void>;
  /** Whether the merchant has set each property just now, so that unticking Private is asking for that. */
  isTyped?: boolean;
  /** Without it, the values of reshaped fields are deleted. */
  converted?: Converted;
}

export async function saveDefinition(
  admin: Admin,
  { value: input, version }: z.infer<typeof saveDefinitionShape>,
  { guard, converted, isTyped }: Options,
): Promise<Versioned<GlobalDefinition>> {
  const { state: saved } = await commit(admin, async (state, earlier) => {
    const { schema } = state;
    const existing = schema.globals.find(({ name }) => name === input.name);
    const previous = version === null ? undefined : requireGlobal(state, input.name);
    const { definition: next, errors } = checkGlobal(input, previous, schema);
    if ((previous ?? earlier) && dequal(existing, next)) return remainderOf(earlier);
    if (previous && versioned(previous).version !== version) throw new Conflict(versioned(previous));
    if (previous && previous.kind !== next.kind)
      throw new InvalidInput({ "": "A field can't become a section, nor the reverse." });
    requireNoErrors(errors);

    const definitions = await requireFit(admin, state, { previous, next });
    const globals = previous
      ? schema.globals.map((global) => (global === previous ? next : global))
      : [...schema.globals, next];
    const typed = isTyped && previous ? fieldsOf(previous).map(({ name }) => publishing(name)) : [];
    const redefined = { ...state, schema: { ...schema, globals } };
    // The guard's question lists what is lost, and may hand the change to a job, which can't ask.
    const asked = requireApproval(admin, effectsOf(state, redefined), [LOSSES, ...typed]);
    reviewSchedules(admin, state, redefined);
    if (previous) await guard?.({ ...admin, approved: asked }, state, previous, next);
    const writes =
      previous && converted
        ? await withRendering(admin.shop, () => convertedChanges(state, previous, next, converted))
        : [];
    const deletions = deletionsOf(state, previous ? reshapedNames(previous, next) : []).filter(
      (deletion) => !writes.some((write) => write.key === deletion.key),
    );
    return { changes: [...schemaChanges(state, { ...schema, globals }), ...writes, ...deletions], definitions, asked };
  });
  if (newColumns(saved, input.name).length > 0)
    await commit(admin, (state) => ({ changes: newColumns(state, input.name) }));
  return versioned(requireGlobal(saved, input.name));
}
