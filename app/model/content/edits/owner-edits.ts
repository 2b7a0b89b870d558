import { dequal } from "dequal";
import type { Json } from "~/model/base/json";
import type { Metafield } from "~/model/base/metafield";
import type { Schema } from "../definitions/schema";
import { allButIn, type AllBut } from "../references/all-but";
import type { Pins } from "../references/pins";
import { barredRuleOf, exceptionsIn, referencesIn, referencesValue, ruleOf } from "../references/references";
import { rulesOf } from "../rules/rules";
import { namesNow, namesPointedAt } from "./definition-lists";
import type { OwnerEdit, StoredValue } from "./edit";
import { holdAgainst, type ApplyOptions } from "./outcome";

export function namesInEdit({ from, to }: Pick<OwnerEdit, "from" | "to">): string[] {
  const entries = [from, to].flatMap((side) => [
    ...(referencesIn(side?.value) ?? []),
    ...allButIn(side?.value),
    ...exceptionsIn(side?.value),
  ]);
  return [...new Set(namesPointedAt({ entries }))];
}

interface Held {
  /** Picks and what rules gave, in their order. Nothing where the metafield holds something else. */
  references: Json[] | undefined;
  exceptions: Json[];
  allBut: AllBut[];
}

/**
 * Makes an edit in one reference field. The picks must be as the edit found them. What rules have given or taken since
 * is no change by anyone, so it stays. `pins` and `schema` are of the shop as it will be when this is written.
 */
export function applyToOwner(
  pins: Pins,
  schema: Schema,
  edit: OwnerEdit,
  stored: Metafield | null,
  options?: ApplyOptions,
): { to: StoredValue | null } | { reason: "made-already" | "changed" } {
  const names = namesNow(schema, edit.targetIds);
  const read = (side: StoredValue | null, renames = names): Held => {
    const value = side ? pins.renameIn(pins.pinText(pins.renameIn(side.value, renames))) : undefined;
    return { references: referencesIn(value), exceptions: exceptionsIn(value), allBut: allButIn(value) };
  };
  const [now, from, to] = [read(stored, {}), read(edit.from), read(edit.to)];
  const picksIn = ({ references }: Held): Json[] | undefined => references?.filter((reference) => !ruleOf(reference));
  const holds = (side: StoredValue | null): boolean =>
    now.references ? dequal(picksIn(now), picksIn(side === edit.from ? from : to)) : stored?.value === side?.value;
  const obstacle = holdAgainst(edit, holds, options);
  if (obstacle?.reason === "changed") return { reason: "changed" };
  if (!to.references) return obstacle ? { reason: "made-already" } : { to: edit.to };

  const targetOf = (reference: Json): string => pins.targetOf(reference);
  const outside = (list: Json[], others: Json[], keyOf = targetOf): Json[] => {
    const keys = new Set(others.map(keyOf));
    return list.filter((reference) => !keys.has(keyOf(reference)));
  };
  const merged = (partOf: (held: Held) => Json[], keyOf = targetOf): Json[] => {
    const [gone, added] = [outside(partOf(from), partOf(to), keyOf), outside(partOf(to), partOf(from), keyOf)];
    const kept = outside(partOf(now), gone, keyOf);
    return [...kept, ...outside(added, kept, keyOf)];
  };
  const givenIn = ({ references = [] }: Held): Json[] => references.filter(ruleOf);
  const rules = new Set<unknown>(rulesOf(schema).map(({ name }) => name));
  // A deleted rule's exception may be there for the same row as a current rule's.
  const exceptions = merged(
    (held) => held.exceptions,
    (exception) => `${barredRuleOf(exception) ?? ""} ${targetOf(exception)}`,
  );
  const picks = picksIn(to) ?? [];
  const isAsFound = dequal(now, from) && givenIn(to).every((reference) => rules.has(ruleOf(reference)));
  const given = outside(merged(givenIn), [...picks, ...exceptions]).filter((reference) => rules.has(ruleOf(reference)));
  const references = isAsFound ? to.references : [...picks, ...given];
  const allBut = isAsFound
    ? to.allBut
    : [...to.allBut.filter(({ rule }) => !rule), ...now.allBut.filter(({ rule }) => rule)];
  if (dequal({ references, exceptions, allBut }, now)) return { reason: "made-already" };

  return { to: referencesValue(references, stored ?? edit.to ?? undefined, schema.syntax, exceptions, allBut) };
}
