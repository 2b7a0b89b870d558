import { dequal } from "dequal";
import { errorsAmong, InvalidInput, requireNoErrors } from "~/model/base/errors";
import { own, type Json } from "~/model/base/json";
import { withIdOf } from "~/model/content/definitions/ids";
import { matchOf, type Condition, type Rule } from "~/model/content/definitions/schema";
import { parseReference } from "~/model/content/public/resolve";
import { Pins } from "~/model/content/references/pins";
import { targetName } from "~/model/content/references/references";
import { describeCriteria } from "~/model/content/rules/conditions";
import { withRule } from "~/model/content/rules/rules";
import { ownSchemaChange, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { checkedConditions } from "../../rules/matching.server";
import { checkRule, findRule } from "../../rules/save-rule.server";
import { testableIn } from "../../rules/testable-fields.server";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { roomFault } from "./plan-definitions.server";
import type { Setup } from "./setup-format";

/** An entry whose target isn't here stays if the rule has it already, or if it names by id a row that a schedule may add. */
function mayStay(pins: Pins, rule: Rule | undefined, entry: Json): boolean {
  const reference = parseReference(entry);
  if (reference && ("key" in reference || reference.pin) && pins.tableOf(targetName(reference))) return true;
  return rule?.entries.some((held) => pins.targetOf(held) === pins.targetOf(entry)) ?? false;
}

/** Gives the shop with the rules. `final` is the shop after the rest of the import, and `move` gives what one of the file's references is there. */
export async function planRules(
  admin: Admin,
  final: ShopState,
  { rules = [], resources, resourceFields = [] }: Setup,
  move: (reference: Json) => Json[],
  report: ImportReport,
): Promise<ShopState> {
  const pins = new Pins(final);
  // A collection's id differs between stores.
  const byHandle = ({ id, ...condition }: Condition): Condition => {
    const handle = own(resources, id ?? "");
    return handle ? { ...condition, [condition.is === undefined ? "isNot" : "is"]: handle } : condition;
  };
  const meaning = (rule: Rule): unknown => ({
    ...rule,
    conditions: rule.conditions.map(({ by, is, isNot, id, key }) => [by, key, is === undefined, id ?? is ?? isNot]),
    entries: rule.entries.map((reference) => [pins.targetOf(reference), matchOf(reference)]),
  });
  const coming = testableIn(resourceFields.filter(({ scope }) => scope === "product"));
  let { schema } = final;
  for (const incoming of rules) {
    const before = findRule(final, incoming.name);
    try {
      const conditions = await checkedConditions(admin, incoming.conditions.map(byHandle), coming);
      const moves = incoming.entries.map((entry) => ({ entry, moved: move(entry) }));
      const entries = moves.flatMap(({ entry, moved }) =>
        moved.length === 0 && mayStay(pins, before, entry) ? [entry] : moved,
      );
      const after = { ...withIdOf(before, incoming), conditions, entries: entries.map((entry) => pins.pin(entry)) };
      if (before && dequal(meaning(before), meaning(after))) continue;
      const extended = withRule(schema, after.name, after);
      const present = moves.flatMap(({ moved }) => moved);
      const { entries: fault, ...faults } = checkRule(final, { ...after, entries: present });
      const isLacking = entries.length < incoming.entries.length;
      // A rule may have nothing to give, but the store's own isn't emptied because its content didn't arrive.
      const entriesFault = (present.length > 0 || (before && isLacking)) && fault;
      requireNoErrors({ ...faults, ...errorsAmong({ entries: entriesFault, "": roomFault(final, extended) }) });
      schema = extended;
      if (isLacking) report.note(`The rule “${after.label}” no longer gives what won't be in this store.`);
      const sides = { before: before ? describeCriteria(before) : "", after: describeCriteria(after) };
      const change = {
        subject: `Rule “${after.label}”`,
        kind: before ? "changed" : "added",
        column: null,
        ...sides,
      } as const;
      await report.add({ isNew: !before, changes: [change] });
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      report.refuse(
        errorAt(null, incoming.name, { message: `The rule “${incoming.label}” is left out. ${error.message}` }),
      );
    }
  }
  return schema === final.schema ? final : withChanges(final, [ownSchemaChange(final, schema)]);
}
