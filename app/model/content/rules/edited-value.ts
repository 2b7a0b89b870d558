import { dequal } from "dequal";
import { isObject, type Json } from "~/model/base/json";
import type { Metafield } from "~/model/base/metafield";
import type { ReferenceField, Schema } from "../definitions/schema";
import { parseReference } from "../public/resolve";
import { allButIn, wholeOf, type AllBut } from "../references/all-but";
import type { Pins } from "../references/pins";
import {
  exceptionsIn,
  picksFirst,
  readReferences,
  referencesValue,
  ruleOf,
  targetName,
  type StoredReferences,
} from "../references/references";
import { hasOrder } from "../values/lists";
import { rulesOf } from "./rules";

// What a person's edit of an owner's references means for rules and for "all rows but these".

function asException(schema: Schema, given: Json): Json {
  const rule = rulesOf(schema).find(({ name }) => name === ruleOf(given));
  return isObject(given) && rule?.id ? { ...given, ruleId: rule.id } : given;
}

/** A row that is taken off is left out too, and one that is put back no longer is. Any other change ends it. */
function followingEdit(
  pins: Pins,
  allBut: AllBut[],
  before: Json[],
  after: Json[],
): { references: Json[]; allBut: AllBut[] } {
  let references = after;
  const kept = allBut.flatMap((own): AllBut | [] => {
    if (own.rule !== undefined) return own;
    const [had, has] = [before, references].map((list) => pins.membersOf(own, list)) as [Members, Members];
    const keys = [...new Set([...own.keys, ...had.keys()])].filter((key) => !has.has(key));
    const isInOrder = hasOrder([...has.keys()], [...pins.rowsOf(wholeOf(own)).keys()]);
    if (dequal([...had.keys()], [...has.keys()])) return own;
    if (has.size === 0 || !isInOrder) return [];
    if (keys.length > 0) return { ...own, keys };
    const members = [...has.values()];
    references = references.flatMap((reference) =>
      reference === members[0] ? wholeOf(own) : members.includes(reference) ? [] : [reference],
    );
    return [];
  });
  return { references, allBut: kept };
}

type Members = ReturnType<Pins["membersOf"]>;

/** The metafield after a person has set its references. What they took off of a rule's becomes an exception. */
export function editedValue(
  pins: Pins,
  { multiple }: ReferenceField,
  edited: Json[],
  stored: Metafield | undefined,
  schema: Schema,
): StoredReferences {
  const held = readReferences(stored) ?? [];
  const { references, allBut } = followingEdit(pins, allButIn(stored?.value), held, edited);
  const given = held.filter(ruleOf);
  const earlier = exceptionsIn(stored?.value);
  if (given.length + earlier.length === 0) return referencesValue(references, stored, schema.syntax, [], allBut);
  const picked = new Set(
    references.filter((reference) => !ruleOf(reference)).map((reference) => pins.targetOf(reference)),
  );
  const kept = picksFirst(references).filter(
    (reference) => !ruleOf(reference) || !picked.has(pins.targetOf(reference)),
  );
  const targets = new Set(kept.map((reference) => pins.targetOf(reference)));
  // Where a field takes one, a pick only stands in front of the rule's.
  const removed = multiple || references.length === 0 ? given.map((reference) => asException(schema, reference)) : [];
  const exceptions = [...earlier, ...removed].filter((reference) => !targets.has(pins.targetOf(reference)));
  const listed = allBut.flatMap((own) => {
    const members = pins.membersOf(own, kept);
    const taken = pins.membersOf(own, exceptions);
    return own.rule === undefined ? own : members.size > 0 ? { ...own, keys: [...taken.keys()] } : [];
  });
  return referencesValue(kept, stored, schema.syntax, exceptions, listed);
}

/** The metafield without some references. An owner that has all rows keeps all but those. Nothing where it has none of them. */
export function withoutReferences(
  pins: Pins,
  field: ReferenceField,
  stored: Metafield | undefined,
  isGoing: (reference: Json) => boolean,
  schema: Schema,
): StoredReferences | undefined {
  const held = pins.read(stored) ?? [];
  const added: AllBut[] = [];
  const expanded = held.flatMap((reference): Json[] => {
    const whole = parseReference(reference);
    const rule = ruleOf(reference);
    const rows =
      whole && !isGoing(reference) && !pins.targetOf(reference).includes("/") ? [...pins.rowsOf(whole).values()] : [];
    if (!whole || !rows.some(isGoing)) return [reference];
    added.push({
      ...wholeOf(whole),
      keys: [],
      of: pins.hashOfRows(targetName(whole)) ?? "",
      ...(rule && { rule }),
    });
    return rows.map((row) => ({ ...row, ...(rule && { rule }) }));
  });
  // A row that it also had singly is listed once.
  const listed = expanded.filter(
    (reference) => !held.includes(reference) || !added.some((own) => pins.membersOf(own, [reference]).size > 0),
  );
  const spelled = referencesValue(listed, stored, schema.syntax, undefined, [...allButIn(stored?.value), ...added]);
  if (!stored || !spelled || !listed.some(isGoing)) return undefined;
  return editedValue(
    pins,
    field,
    listed.filter((reference) => !isGoing(reference)),
    { ...stored, ...spelled },
    schema,
  );
}
