// The files in the content of the shop or of one owner. It is the everyday content, so a live schedule is left alone.
import { dequal } from "dequal";
import { fullKey, type Metafield, type MetafieldChange } from "~/model/base/metafield";
import { encodeTable } from "~/model/content/codec/encode";
import { fieldsOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { everydayOf } from "~/model/content/layers/layers.server";
import { changesBetween } from "~/model/content/shop/changes-between";
import { decodeGlobal, storedGlobal, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { translationMetafield, translationSets } from "~/model/content/translations/translations";
import { cellOf, unreadableText } from "~/model/content/values/tables";
import type { Proposal } from "~/store/commit.server";
import { HostedFiles, textWithCopies, withCopies, type Copies } from "./values/hosted-files";

/** Its values and their translations, each with its field's label. */
function metafieldsOf(state: ShopState, global: GlobalDefinition): [Metafield, string][] {
  const sets = translationSets(state).filter((set) => set.global === global.name);
  const all: [Metafield | undefined, string][] = [
    ...fieldsOf(global).map((field): [Metafield | undefined, string] => [
      storedGlobal(state, field.name),
      field === global ? field.label : `${global.label} · ${field.label}`,
    ]),
    ...sets.map((set): [Metafield | undefined, string] => [
      state.metafields.get(fullKey(translationMetafield(set))),
      global.label,
    ]),
  ];
  return all.filter((pair): pair is [Metafield, string] => pair[0] !== undefined);
}

export function filesInGlobals(stored: ShopState, globals = stored.schema.globals): HostedFiles {
  const [state, files] = [everydayOf(stored), new HostedFiles()];
  for (const global of globals)
    for (const [metafield, label] of metafieldsOf(state, global)) files.note(metafield, state.shopId, label);
  return files;
}

/** As an edit of cells, so that rows keep their keys. HTML isn't sanitised on the way, and no validation applies. */
function cellChanges(state: ShopState, global: GlobalDefinition, copies: Copies): MetafieldChange[] {
  return decodeGlobal(state, global).flatMap((stored) => {
    const rows = stored.rows.map((row) => {
      const cells = stored.table.fields.map((field) => {
        const cell = cellOf(row, field);
        return [
          field.name,
          unreadableText(cell) === undefined ? withCopies(cell, copies, field.type === "media") : cell,
        ] as const;
      });
      return { ...row, values: Object.fromEntries(cells) };
    });
    const encoded = !dequal(rows, stored.rows) && encodeTable(stored, rows, { isChecked: true });
    return encoded && Object.keys(encoded.errors).length === 0 ? encoded.changes : [];
  });
}

/** Gives some fields the copies' addresses, also in values that they can't read and in their translations. */
export function proposalWithCopies(stored: ShopState, globals: GlobalDefinition[], copies: Copies): Proposal {
  const basis = everydayOf(stored);
  const edited = withChanges(
    basis,
    globals.flatMap((global) => cellChanges(basis, global, copies)),
  );
  const rest = globals
    .flatMap((global) => metafieldsOf(edited, global))
    .map(([metafield]) => ({ ...metafield, value: textWithCopies(metafield, copies), errorPath: "" }))
    .filter((change) => change.value !== edited.metafields.get(fullKey(change))?.value);
  const changes = changesBetween(basis, withChanges(edited, rest));
  return { changes, ...(changes.length > 0 && { basis }) };
}
