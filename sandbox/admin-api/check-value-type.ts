import type { Refusal } from "../metafields/names.ts";
import { knownValidations, requiredValidations } from "../metafields/validations.ts";
import { isKnownType, LEGACY_TYPES } from "../metafields/value-types.ts";
import type { Validation } from "../shops/shop.ts";
import { requireImplemented } from "./context.ts";

/** What a metafield's definition and a metaobject's field have in common. */
export function checkValueType({
  type,
  validations,
}: {
  type: string;
  validations: Validation[];
}): Refusal | undefined {
  if (!isKnownType(type) || LEGACY_TYPES.includes(type))
    return { at: "type", code: "INCLUSION", message: `Type name ${type} is not a valid type.` };
  const [names, required] = [validations.map(({ name }) => name), requiredValidations(type)];
  requireImplemented(
    Object.fromEntries(names.map((name) => [name, true])),
    knownValidations(type),
    "a definition's validations",
  );
  return required.every((name) => names.includes(name))
    ? undefined
    : { at: "validations", code: "INVALID_OPTION", message: `Validations requires ${required.join(" and ")}.` };
}
