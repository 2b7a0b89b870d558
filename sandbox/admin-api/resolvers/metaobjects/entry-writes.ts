import { randomBytes } from "node:crypto";
import { GraphQLError } from "graphql";
import { isAnotherApps } from "../../../metafields/names.ts";
import { brokenValidation } from "../../../metafields/validations.ts";
import { normaliseValue } from "../../../metafields/value-types.ts";
import { takeFault } from "../../../shops/faults.ts";
import { handleFrom } from "../../../shops/handles.ts";
import {
  addEntry,
  definitionOfType,
  findEntry,
  resolveType,
  setHandle,
  setValues,
} from "../../../shops/metaobjects.ts";
import {
  findResource,
  timestamp,
  type Metaobject,
  type MetaobjectDefinition,
  type ShopData,
} from "../../../shops/shop.ts";
import { requireAccessToType } from "../../access.ts";
import { requireGid, requireImplemented, type Context, type Resolvers } from "../../context.ts";
import { checkLength, NOT_AUTHORIZED, NOT_FOUND, refusal, REFUSED, userError, type UserError } from "./errors.ts";

interface EntryInput {
  handle?: string | null;
  fields?: { key: string; value: string }[] | null;
  values?: Record<string, unknown> | null;
  capabilities?: { publishable?: { status: Metaobject["status"] } | null } | null;
}

type Name = Pick<Metaobject, "type" | "handle">;

const HANDLE_PATH = ["metaobject", "handle"];
const MAX_HANDLE_BASE = 240;

/** `fields` changes only those that it names, and an empty text clears one. `values` replaces them all. */
function valuesAfter(
  shop: ShopData,
  { fields }: MetaobjectDefinition,
  input: EntryInput,
  existing?: Metaobject,
): Map<string, string> | UserError {
  if (input.values && input.fields) throw new GraphQLError("`values` can't be combined with `fields`.");
  const given =
    input.fields ??
    Object.entries(input.values ?? {})
      .filter(([, value]) => value !== null)
      .map(([key, value]) => ({ key, value: typeof value === "string" ? value : JSON.stringify(value) }));
  const values = new Map(Object.entries(input.values ? {} : (existing?.values ?? {})));
  for (const [index, { key, value: text }] of given.entries()) {
    const refuse = (code: string, message: string): UserError =>
      userError(["metaobject", "fields", String(index)], code, message, key);
    const field = fields.find((candidate) => candidate.key === key);
    if (!field) return refuse("UNDEFINED_OBJECT_FIELD", `Field definition "${key}" does not exist`);
    if (given.findIndex((other) => other.key === key) < index)
      return refuse("DUPLICATE_FIELD_INPUT", `Field "${key}" duplicates other inputs`);
    const value = text && normaliseValue(field.type, text, shop);
    if (value === undefined) return refuse("INVALID_VALUE", `Value is not a valid ${field.type}.`);
    const broken = value && brokenValidation(shop, value, field);
    if (broken) return refuse("INVALID_VALUE", broken);
    if (value) values.set(key, value);
    else values.delete(key);
  }
  const blank = fields.find(({ key, required }) => required && !values.has(key));
  return blank ? userError(["metaobject"], "OBJECT_FIELD_REQUIRED", `${blank.name} can't be blank`, blank.key) : values;
}

function checkHandle(handle: string): UserError | undefined {
  const invalid = userError(HANDLE_PATH, "INVALID", "Handle is invalid");
  return checkLength(HANDLE_PATH, "Handle", handle, 1) ?? (/^[\p{L}\d_-]+$/u.test(handle) ? undefined : invalid);
}

/** A new entry's handle is never refused for being taken or blank. */
function newHandle(
  shop: ShopData,
  { type, displayNameKey }: MetaobjectDefinition,
  wish: string,
  values: Map<string, string>,
): string {
  const made = (): string =>
    handleFrom(values.get(displayNameKey ?? "") ?? "") ??
    `${type.replaceAll("_", "-")}-${randomBytes(4).toString("hex")}`;
  const base = wish || made().slice(0, MAX_HANDLE_BASE);
  let handle = base;
  for (let suffix = 1; findEntry(shop, { type, handle }); suffix += 1) handle = `${base}-${suffix}`;
  return handle;
}

function write(type: string, existing: Metaobject | undefined, input: EntryInput, context: Context): object {
  const { shop, caller, changes } = context;
  requireAccessToType(caller, type, "metaobject");
  if (isAnotherApps(type, caller.appId)) return refusal(NOT_AUTHORIZED);
  requireImplemented(input, ["handle", "fields", "values", "capabilities"], "a metaobject's input");
  requireImplemented(input.capabilities ?? {}, ["publishable"], "a metaobject's capabilities");
  if (takeFault(shop.faults, "failUpserts"))
    return refusal(userError(null, "INTERNAL_ERROR", "An unexpected error occurred."));
  if (takeFault(shop.faults, "refuseWrites")) return refusal(REFUSED);
  const definition = definitionOfType(shop, type);
  if (!definition)
    return refusal(
      userError(["metaobject", "type"], "UNDEFINED_OBJECT_TYPE", `No metaobject definition exists for type "${type}"`),
    );
  const handle = (input.handle ?? existing?.handle ?? "").toLowerCase();
  const badHandle = (existing ?? handle) && checkHandle(handle);
  if (badHandle) return refusal(badHandle);
  if (existing && (findEntry(shop, { type, handle }) ?? existing) !== existing)
    return refusal(userError(HANDLE_PATH, "TAKEN", "Handle has already been taken"));
  const status = input.capabilities?.publishable?.status;
  if (status && !definition.isPublishable)
    return refusal(
      userError(
        ["capabilities", "publishable"],
        "CAPABILITY_NOT_ENABLED",
        "Capability is not enabled on this definition",
      ),
    );
  const values = valuesAfter(shop, definition, input, existing);
  if (!(values instanceof Map)) return refusal(values);

  const entry =
    existing ??
    addEntry(shop, {
      type,
      handle: newHandle(shop, definition, handle, values),
      values: {},
      status: definition.isPublishable ? "DRAFT" : "ACTIVE",
      appId: caller.appId,
    });
  if (existing) setHandle(shop, existing, handle);
  setValues(entry, Object.fromEntries(values));
  changes.set(entry, existing ? "update" : "create");
  return {
    metaobject: Object.assign(entry, { status: status ?? entry.status, updatedAt: timestamp() }),
    userErrors: [],
  };
}

export const metaobjectWriteResolvers: Resolvers = {
  Mutation: {
    metaobjectUpsert(
      _root,
      {
        handle: name,
        metaobject,
        values,
      }: { handle: Name; metaobject?: EntryInput | null } & Pick<EntryInput, "values">,
      context,
    ) {
      if (metaobject && values) throw new GraphQLError("`values` can't be combined with `metaobject`.");
      const type = resolveType(name.type, context.caller.appId);
      const input = { ...metaobject, values, handle: metaobject?.handle ?? name.handle };
      return write(type, findEntry(context.shop, { ...name, type }), input, context);
    },
    metaobjectCreate(
      _root,
      { metaobject: { type, ...input } }: { metaobject: EntryInput & { type: string } },
      context,
    ) {
      return write(resolveType(type, context.caller.appId), undefined, input, context);
    },
    metaobjectUpdate(_root, { id, metaobject }: { id: string; metaobject: EntryInput }, context) {
      const entry = findResource(context.shop, "Metaobject", requireGid(id));
      return entry ? write(entry.type, entry, metaobject, context) : refusal(NOT_FOUND);
    },
  },
};
