import { dequal } from "dequal";
import { errorsAmong, InvalidInput, requireNoErrors } from "~/model/base/errors";
import { own, type Json } from "~/model/base/json";
import { withIdOf } from "~/model/content/definitions/ids";
import type { Condition, Rule } from "~/model/content/definitions/schema";
import { Pins } from "~/model/content/references/pins";
import { describeCriteria } from "~/model/content/rules/conditions";
import { withRule } from "~/model/content/rules/rules";
import { ownSchemaChange, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { checkedConditions } from "../../rules/matching.server";
import { checkRule, findRule } from "../../rules/save-rule.server";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { roomFault } from "./plan-definitions.server";
import type { Setup } from "./setup-format";

/** Gives the shop with the rules. `final` is the shop after the rest of the import, and `move` gives what one of the file's references is there. */
export async function planRules(
  admin: Admin,
  final: ShopState,
  { rules = [], resources }: Setup,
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
    conditions: rule.conditions.map(({ by, is, isNot, id }) => [by, is === undefined, id ?? is ?? isNot]),
    entries: rule.entries.map((reference) => pins.targetOf(reference)),
  });
  let { schema } = final;
  for (const incoming of rules) {
    const before = findRule(final, incoming.name);
    try {
      const conditions = await checkedConditions(admin, incoming.conditions.map(byHandle));
      const after = {
        ...withIdOf(before, incoming),
        conditions,
        entries: incoming.entries.flatMap(move).map((reference) => pins.pin(reference)),
      };
      if (before && dequal(meaning(before), meaning(after))) continue;
      const extended = withRule(schema, after.name, after);
      requireNoErrors({ ...checkRule(final, after), ...errorsAmong({ "": roomFault(final, extended) }) });
      schema = extended;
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
