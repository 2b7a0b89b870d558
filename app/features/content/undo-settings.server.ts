import type { HistoryEntry } from "@prisma/client";
import { dequal } from "dequal";
import { referenceFieldsIn, referenceKey } from "~/model/content/references/references";
import { reverseProperties } from "~/model/content/reverse";
import { isBlankSchema, type GlobalDefinition, type ReferenceField } from "~/model/content/definitions/schema";
import { schemaChanges } from "~/model/content/shop/shop-state";
import { unadoptedMetafields } from "~/model/content/shop/unadopted";
import { versionsOf } from "~/projections/history/lineage.server";
import type { SettingsVersion, RuleVersion } from "~/projections/history/versions";
import { isReferenceFieldFilled } from "~/projections/usage/usage-queries.server";
import { definitionsForReferenceField } from "~/store/definitions.server";
import { aliasesOf, renameInReference } from "~/model/content/values/rename";
import { rulesOf, withRule } from "~/model/content/rules/rules";
import { leaving, type UndoStep } from "./undo-step";

export async function referenceFieldStep(record: HistoryEntry): Promise<UndoStep> {
  const { before, after } = versionsOf<ReferenceField>(record);
  const { scope, label, ...named } = (after ?? before) as ReferenceField;
  const key = referenceKey({ scope, label, ...named });
  const isFilled = !before && (await isReferenceFieldFilled(record.shop, scope, key));
  return (state) => {
    const { referenceFields } = state.schema;
    const current = referenceFieldsIn(state.schema, scope).find((field) => referenceKey(field) === key);
    if (!current === !before && !(current && after)) return leaving();
    if ((!current && after) || isFilled) return leaving(`The reference field ${label}`);
    const leftAlone: string[] = [];
    const next = current && before && after ? reverseProperties(current, before, after, leftAlone) : before;
    const fields = referenceFields.toSpliced(
      current ? referenceFields.indexOf(current) : referenceFields.length,
      current ? 1 : 0,
      ...(next ? [next] : []),
    );
    const [was = [], becomes = []] = [current, next].map((field) =>
      field ? definitionsForReferenceField(state, field) : [],
    );
    const changes = dequal(current, next) ? [] : schemaChanges(state, { ...state.schema, referenceFields: fields });
    return { changes, definitions: { before: was, after: becomes }, leftAlone };
  };
}

export function ruleStep(record: HistoryEntry): UndoStep {
  const { before, after } = versionsOf<RuleVersion>(record);
  const { name, label } = ((after ?? before) as RuleVersion).rule;
  return (state) => {
    const aliases = aliasesOf(state.schema);
    const [from, to] = [after, before].map(
      (version) =>
        version && { ...version.rule, entries: version.rule.entries.map((item) => renameInReference(item, aliases)) },
    );
    const current = rulesOf(state.schema).find((rule) => rule.name === name);
    if (dequal(current, to)) return leaving();
    const leftAlone: string[] = [];
    if (!(current && from && to) && !dequal(current, from)) return leaving(`The rule “${label}”`);
    const next = current && from && to ? reverseProperties(current, to, from, leftAlone) : to;
    const changes = dequal(current, next)
      ? []
      : schemaChanges(state, withRule(state.schema, name, next, before?.position));
    return { changes, leftAlone: leftAlone.map(() => `The rule “${label}”`) };
  };
}

export function settingsStep(record: HistoryEntry): UndoStep {
  const { before, after } = versionsOf<SettingsVersion>(record) as Record<"before" | "after", SettingsVersion>;
  return (state) => {
    const { schema } = state;
    const isKnown = ({ name }: GlobalDefinition): boolean => before.order.includes(name) && after.order.includes(name);
    const known = schema.globals.filter(isKnown);
    const inOrder = ({ order }: SettingsVersion): GlobalDefinition[] =>
      known.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
    if (![before, after].some((version) => dequal(known, inOrder(version))))
      return leaving("The order of the global content");
    const isEmpty = isBlankSchema(schema) && unadoptedMetafields(state).length === 0;
    if (schema.syntax !== before.syntax && !isEmpty) return leaving("The theme syntax");
    const sorted = inOrder(before);
    const next = {
      ...schema,
      syntax: before.syntax,
      globals: schema.globals.map((global) => (isKnown(global) ? (sorted.shift() ?? global) : global)),
    };
    return { changes: dequal(next, schema) ? [] : schemaChanges(state, next), leftAlone: [] };
  };
}
