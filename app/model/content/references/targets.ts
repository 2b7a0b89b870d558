import { own, type Json } from "~/model/base/json";
import type { DecodedTable } from "../codec/decode";
import { referencesToRow } from "./pins";
import { buildContent, effectiveValue } from "../public/public-content";
import { targetName } from "./references";
import { parseReference, resolveReference, type PublicContent, type Reference } from "../public/resolve";
import { referenceToken } from "./rewrite-references";
import {
  allowsTarget,
  isSticky,
  privateFields,
  type FieldDefinition,
  type GlobalDefinition,
  type ReferenceField,
} from "../definitions/schema";
import { decodeGlobal, type ShopState } from "../shop/shop-state";
import { rowLabel, rowPicture, summarizeCell } from "../values/tables";
import { unadoptedNames } from "../shop/unadopted";

export interface Choice {
  /** Pages and the product block are sent the reference under this name. */
  entry: Reference;
  label: string;
  picture?: string;
}

export interface TargetGroup {
  name: string;
  label: string;
  choices: Choice[];
}

/** Everything that the admin needs to offer, label and preview references. */
export interface Targets {
  groups: TargetGroup[];
  /** Private content included, and every value as a line of text. */
  content: PublicContent;
  /** Of fields. */
  privateNames: string[];
  privateSections: string[];
  /** What is stored but has no definition here. References to it work in Liquid, so they aren't broken. */
  unadopted: string[];
}

function rowChoices(global: GlobalDefinition, { table, rows }: DecodedTable): Choice[] {
  if (!table.repeatable) return [];
  return rows.flatMap((row, index): Choice | [] => {
    const label = rowLabel(table, row, index);
    const picture = rowPicture(table, row);
    if (!table.hasRowKeys) return { entry: { field: table.name, index }, label, picture };
    if (!isSticky(global)) return { entry: { section: table.name, index }, label, picture };
    return row.keyless ? [] : { entry: { section: table.name, key: row.key }, label, picture };
  });
}

export function referenceChoicesOf(state: ShopState, global: GlobalDefinition): Choice[] {
  const { name, label, repeatable } = global;
  const tables = decodeGlobal(state, global);
  const rows = tables.flatMap((table) => rowChoices(global, table));
  if (global.kind === "field")
    return [...rows, { entry: { field: name }, label: repeatable ? `${label} (all items)` : label }];
  const fields = repeatable
    ? []
    : global.fields.map((field) => ({ entry: { field: field.name }, label: `${label} · ${field.label}` }));
  return [
    ...rows,
    ...fields,
    { entry: { section: name }, label: `${label} (${repeatable ? "all rows" : "whole section"})` },
  ];
}

function asText(field: FieldDefinition, cell: Json): Json {
  return summarizeCell(field, effectiveValue(field, cell)) || null;
}

export function listTargets(state: ShopState): Targets {
  const { globals } = state.schema;
  return {
    groups: globals.map((global) => ({
      name: global.name,
      label: global.label,
      choices: referenceChoicesOf(state, global),
    })),
    content: buildContent(state, { view: asText, includePrivate: true }),
    privateNames: globals.flatMap(privateFields).map(({ name }) => name),
    privateSections: globals.filter((global) => global.kind === "section" && global.private).map(({ name }) => name),
    unadopted: unadoptedNames(state),
  };
}

/** What each thing that can be picked is called, by `referenceToken`. What isn't adopted goes by its name. */
export function labelsByReference(state: ShopState): Record<string, string> {
  const choices = state.schema.globals.flatMap((global) => [
    ...decodeGlobal(state, global)
      .filter(({ table }) => table.repeatable)
      .flatMap(({ table, rows }) =>
        rows.flatMap((row, index) => {
          const label = rowLabel(table, row, index);
          const references = referencesToRow(table, row, index).filter(
            (reference) => "section" in reference || !table.hasRowKeys,
          );
          return references.map((reference) => ({ entry: reference, label }));
        }),
      ),
    ...referenceChoicesOf(state, global),
  ]);
  return Object.fromEntries([
    ...unadoptedNames(state).map((name) => [`#${name}`, `${name} (not adopted)`] as const),
    ...choices.map(({ entry: reference, label }) => [referenceToken(reference), label] as const),
  ]);
}

/** Whether a reference goes by position alone, and another row has taken it since `earlier` were the labels. */
export function hasShifted(
  reference: unknown,
  earlier: Record<string, string> | undefined,
  now: Record<string, string>,
): boolean {
  const { index, pin } = parseReference(reference) ?? {};
  return index !== undefined && !pin && own(earlier, referenceToken(reference)) !== own(now, referenceToken(reference));
}

function nameIn(stored: unknown): string {
  const reference = parseReference(stored);
  return reference ? targetName(reference) : "";
}

export function isDead({ content, unadopted }: Pick<Targets, "content" | "unadopted">, reference: unknown): boolean {
  return resolveReference(content, reference) === undefined && !unadopted.includes(nameIn(reference));
}

export function mayPointAt({ content }: Targets, field: ReferenceField, reference: unknown): boolean {
  const name = nameIn(reference);
  return allowsTarget(field, own(content.definitions, name)?.section ?? name);
}

/** What a reference was called when `labels` were taken. */
export function labelIn(labels: Record<string, string> | undefined, reference: unknown): string {
  return own(labels, referenceToken(reference)) ?? own(labels, `#${nameIn(reference)}`) ?? "A broken reference";
}
