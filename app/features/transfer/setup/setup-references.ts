import { dequal } from "dequal";
import { isObject, type Json } from "~/model/base/json";
import type { Metafield, Metafields } from "~/model/base/metafield";
import { findById } from "~/model/content/definitions/ids";
import type { Schema } from "~/model/content/definitions/schema";
import { parseReference } from "~/model/content/public/resolve";
import { allButIn, wholeOf, type AllBut } from "~/model/content/references/all-but";
import type { Pins } from "~/model/content/references/pins";
import {
  barredRuleOf,
  exceptionsIn,
  referencesIn,
  referencesValue,
  targetName,
  type StoredReferences,
} from "~/model/content/references/references";
import { rulesOf } from "~/model/content/rules/rules";
import type { OwnerReferences } from "./setup-format";

// One owner's reference fields, as a set-up file has them.

/** Rows that are left out go by references, like all rows in a file, since ids may differ in another store. */
export function describeOwner(
  pins: Pins,
  shownPins: Pins,
  schema: Schema,
  metafields: Metafields,
): Omit<OwnerReferences, "scope" | "handle"> | undefined {
  const byKey = (read: (metafield: Metafield) => Json[]): Record<string, Json[]> =>
    Object.fromEntries(
      [...metafields].map(([key, metafield]) => [key, read(metafield)] as const).filter(([, list]) => list.length > 0),
    );
  const lists = byKey((metafield) => pins.read(metafield) ?? []);
  const exceptions = byKey(({ value }) =>
    exceptionsIn(value)
      .filter((exception) => findById(schema.rules, barredRuleOf(exception) ?? ""))
      .map((exception) => pins.present(exception))
      .filter(isObject)
      .map(({ ruleId, ...exception }) => exception),
  );
  const allBut = byKey(({ value }) =>
    allButIn(value)
      .filter(({ rule }) => rule === undefined)
      .flatMap((own) => {
        const rows = new Map([...shownPins.rowsOf(wholeOf(own)), ...pins.rowsOf(wholeOf(own))]);
        return own.keys.flatMap((key) => rows.get(key) ?? []);
      })
      .map((reference) => pins.present(reference)),
  );
  const extras = Object.entries({ exceptions, allBut }).filter(([, own]) => Object.keys(own).length > 0);
  return Object.keys(lists).length + extras.length > 0 ? { lists, ...Object.fromEntries(extras) } : undefined;
}

/** What a file says of one reference field, beside its references. */
export interface LeftOut {
  exceptions: Json[];
  allBut: Json[];
}

/** Adds the file's exceptions and left-out rows, which have been moved to this store's rows, to a metafield. */
export function withLeftOut(pins: Pins, schema: Schema, value: StoredReferences, leftOut: LeftOut): StoredReferences {
  const earlier = exceptionsIn(value?.value).filter((exception) =>
    findById(schema.rules, barredRuleOf(exception) ?? ""),
  );
  const known = new Set(earlier.map((exception) => pins.targetOf(exception)));
  const exceptions = leftOut.exceptions.filter(isObject).flatMap(({ ruleId, ...exception }) => {
    const rule = rulesOf(schema).find(({ name }) => name === exception.rule);
    return rule && !known.has(pins.targetOf(exception)) ? { ...exception, ...(rule.id && { ruleId: rule.id }) } : [];
  });
  const byTable = Map.groupBy(
    leftOut.allBut.flatMap((row) => parseReference(row) ?? []),
    targetName,
  );
  const held = allButIn(value?.value);
  const allBut = [...byTable].flatMap(([name, rows]): AllBut | [] => {
    const whole = rows[0] && "field" in rows[0] ? { field: name } : { section: name };
    const listing = { ...whole, keys: [], of: pins.hashOfRows(name) ?? "" };
    return held.some((own) => !own.rule && dequal(wholeOf(own), whole))
      ? []
      : { ...listing, keys: [...pins.membersOf(listing, rows).keys()] };
  });
  if (exceptions.length + allBut.length === 0) return value;
  return referencesValue(
    referencesIn(value?.value) ?? [],
    value ?? undefined,
    schema.syntax,
    [...earlier, ...exceptions],
    [...held, ...allBut],
  );
}
