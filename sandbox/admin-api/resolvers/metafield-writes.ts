import { isEnabled } from "../../definitions/capabilities.ts";
import { definedValues } from "../../definitions/defined-values.ts";
import {
  digestOf,
  findDefinition,
  findMetafield,
  ownerTypeOf,
  putMetafield,
  removeMetafield,
  type MetafieldContent,
} from "../../metafields/metafield-store.ts";
import { checkNames, isAnotherApps, resolveNamespace, type Refusal } from "../../metafields/names.ts";
import { brokenValidation } from "../../metafields/validations.ts";
import { isKnownType, LEGACY_TYPES, normaliseValue } from "../../metafields/value-types.ts";
import type { Metafield, Resource } from "../../shops/shop.ts";
import { requireWriteAccess } from "../access.ts";
import { requireGid, type Context, type Resolvers } from "../context.ts";
import type { OwnedMetafield } from "./metafield-reads.ts";
import { takeFault } from "../../shops/faults.ts";
import { findFor } from "../../shops/app-data.ts";

export interface Identifier {
  ownerId: string;
  namespace: string;
  key: string;
}

interface SetInput extends Omit<Identifier, "namespace"> {
  namespace?: string | null;
  type?: string | null;
  value: string;
  compareDigest?: string | null;
}

interface Write {
  owner: Resource;
  content: MetafieldContent;
  unchanged?: Metafield;
}

const MAX_INPUTS = 25;
const STALE: Refusal = {
  code: "STALE_OBJECT",
  message: "The resource has been updated since it was loaded. Try again with an updated `compareDigest` value.",
};

const TAKEN: Refusal = {
  at: "value",
  code: "TAKEN",
  message: "Value is already assigned to another metafield. Choose a different value to ensure it remains unique.",
};
const NOT_NOW: Refusal = { code: null, message: "This can't be saved right now." };

function isRefusedAppData({ ownerId }: Pick<Identifier, "ownerId">, { faults }: Context["shop"]): boolean {
  return faults.refuseAppData === true && ownerId.includes("/AppInstallation/");
}

function checkDigest(
  digest: SetInput["compareDigest"],
  stored?: Metafield,
  isUnchanged?: boolean,
): Refusal | undefined {
  if (digest === undefined) return undefined;
  if (digest === null) return stored && STALE;
  if (!stored) return { code: "INVALID_COMPARE_DIGEST", message: "Invalid `compareDigest` value." };
  return isUnchanged || digest === digestOf(stored) ? undefined : STALE;
}

function plan(input: SetInput, { shop, caller }: Context): Write | Refusal {
  const owner = findFor(caller.appId, shop, requireGid(input.ownerId));
  if (!owner) return { at: "ownerId", code: "INVALID_VALUE", message: "Owner does not exist." };
  if (isRefusedAppData(input, shop)) return NOT_NOW;
  requireWriteAccess(caller, owner.kind, "metafieldsSet");
  const name = { namespace: resolveNamespace(input.namespace, caller.appId), key: input.key };
  const badName = checkNames(name.namespace, name.key, caller.appId);
  if (badName) return badName;

  const definition = findDefinition(shop, ownerTypeOf(owner), name);
  const definedType = definition?.type;
  const type = input.type ?? definedType;
  if (!type) return { at: "type", code: "BLANK", message: "Type can't be blank" };
  if (!isKnownType(type) || (shop.faults.refuseLegacyTypes && LEGACY_TYPES.includes(type))) {
    return { at: "type", code: "INVALID_TYPE", message: `Type ${type} is not a supported type.` };
  }
  if (definedType && type !== definedType) {
    const message = `Type '${type}' must be consistent with the definition's type: '${definedType}'.`;
    return { at: "type", code: "INVALID_TYPE", message };
  }
  if (!definition && /(metaobject|mixed)_reference$/.test(type)) {
    const message = `Value requires that you have a metafield definition with the key: ${name.key}.`;
    return { at: "value", code: "INVALID_VALUE", message };
  }
  if (type === "json_string" && Buffer.byteLength(input.value) > (shop.faults.maxJsonStringBytes ?? Infinity))
    return { at: "value", code: "TOO_LONG", message: "Value is too long." };
  const value = normaliseValue(type, input.value, shop);
  if (value === undefined) return { at: "value", code: "INVALID_VALUE", message: `Value is not a valid ${type}.` };
  const broken = definition && brokenValidation(shop, value, definition);
  if (broken) return { at: "value", code: "INVALID_VALUE", message: broken };

  const stored = findMetafield(owner, name);
  if (type === "id" && stored && stored.type !== type)
    return { at: "type", code: "INVALID_TYPE", message: "A metafield's type can't be changed to id." };
  const isUnchanged = stored?.value === value && stored.type === type;
  const write = { owner, content: { ...name, type, value }, unchanged: isUnchanged ? stored : undefined };
  return checkDigest(input.compareDigest, stored, isUnchanged) ?? write;
}

/** A value is also taken by an earlier write of the same call. */
function checkUnique({ owner, content }: Write, earlier: (Write | Refusal)[], { shop }: Context): Refusal | undefined {
  const definition = findDefinition(shop, ownerTypeOf(owner), content);
  if (!definition || !isEnabled(definition, "uniqueValues")) return undefined;
  const planned = earlier
    .filter((step) => "owner" in step)
    .filter((step) => findDefinition(shop, ownerTypeOf(step.owner), step.content) === definition)
    .map((step) => ({ owner: step.owner, metafield: step.content }));
  const others = [...definedValues(shop, definition), ...planned].filter((other) => other.owner !== owner);
  return others.some(({ metafield }) => metafield.value === content.value) ? TAKEN : undefined;
}

/** Only a product's metafields are known to send a webhook. */
function noteChange(changes: Context["changes"], owner: Resource): void {
  if (owner.kind === "Product") changes.set(owner, "update");
}

function apply({ owner, content, unchanged }: Write, { shop, changes }: Context): OwnedMetafield {
  if (!unchanged) noteChange(changes, owner);
  return { ...(unchanged ?? putMetafield(shop, owner, content)), owner };
}

export function setMetafields(metafields: SetInput[], context: Context): object {
  if (metafields.length > MAX_INPUTS) {
    const message = `Exceeded the maximum metafields input limit of ${MAX_INPUTS}.`;
    const error = { field: ["metafields"], code: "LESS_THAN_OR_EQUAL_TO", message, elementIndex: null };
    return { metafields: null, userErrors: [error] };
  }
  if (takeFault(context.shop.faults, "refuseWrites")) {
    const code = context.shop.faults.refusalCode ?? null;
    return { metafields: null, userErrors: [{ ...NOT_NOW, field: null, code }] };
  }
  const plans = metafields
    .map((input) => plan(input, context))
    .map((step, index, all) => ("owner" in step ? (checkUnique(step, all.slice(0, index), context) ?? step) : step));
  const userErrors = plans.flatMap((step, index) =>
    "owner" in step
      ? []
      : { ...step, field: ["metafields", String(index), ...(step.at ? [step.at] : [])], elementIndex: null },
  );
  const writes = userErrors.length > 0 ? [] : plans.filter((step) => "owner" in step);
  return { metafields: writes.map((write) => apply(write, context)), userErrors };
}

export function deleteMetafields(metafields: Identifier[], { shop, caller, changes }: Context): object {
  if (metafields.some((identifier) => isRefusedAppData(identifier, shop)) || takeFault(shop.faults, "refuseWrites"))
    return { deletedMetafields: null, userErrors: [{ ...NOT_NOW, field: null }] };
  const foreign = metafields.findIndex(({ namespace }) => isAnotherApps(namespace, caller.appId));
  if (foreign >= 0) {
    const error = {
      field: ["metafields", String(foreign)],
      message: "Access to this namespace and key is not allowed.",
    };
    return { deletedMetafields: null, userErrors: [error] };
  }
  const deletedMetafields = metafields.map((identifier) => {
    const owner = findFor(caller.appId, shop, requireGid(identifier.ownerId));
    if (!owner) return null;
    requireWriteAccess(caller, owner.kind, "metafieldsDelete");
    const namespace = resolveNamespace(identifier.namespace, caller.appId);
    if (!removeMetafield(owner, { namespace, key: identifier.key })) return null;
    noteChange(changes, owner);
    return identifier;
  });
  return { deletedMetafields, userErrors: [] };
}

export const metafieldWriteResolvers: Resolvers = {
  Mutation: {
    metafieldsSet: (_root, { metafields }: { metafields: SetInput[] }, context) => setMetafields(metafields, context),
    metafieldsDelete: (_root, { metafields }: { metafields: Identifier[] }, context) =>
      deleteMetafields(metafields, context),
  },
};
