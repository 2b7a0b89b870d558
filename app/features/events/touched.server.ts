// What a change's edits have touched, and which of the where-used index's tokens point there.
import { parseJson } from "~/model/base/json";
import { linkKey } from "~/model/base/resource";
import { findById } from "~/model/content/definitions/ids";
import { fieldsOf, isPrivateIn, namesOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { globalOfEdit } from "~/model/content/edits/describe-edit";
import { isImageEdit, isOfValues, isTableEdit, type DefinitionEdit, type Edit } from "~/model/content/edits/edit";
import { linksIn } from "~/model/content/public/public-content";
import { parseReference, pinnedKey, type Reference } from "~/model/content/public/resolve";
import { Pins } from "~/model/content/references/pins";
import { targetName } from "~/model/content/references/references";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { isLayer, type Schedule } from "~/model/content/schedules/schedules";
import type { ShopState } from "~/model/content/shop/shop-state";
import { fieldIdOf, type TableEdit } from "~/model/content/values/content-edit";
import { isReferenceToken, listedName, nameToken } from "~/projections/usage/tokens";

export interface Touched {
  /** Of globals, and the keys of resource fields and reference fields. */
  names: Set<string>;
  tokens: Set<string>;
  owners: Set<string>;
  /** The kinds of owner of which any may be reached, since no index says which have a value. */
  scopes: Set<string>;
}

/** The log's edits are of the everyday content, so what a schedule lays over it or lifts is inside the schedule's own. */
function layersIn({ from, to }: DefinitionEdit): Schedule[] {
  const sides = [from?.value, to?.value] as (Schedule | undefined)[];
  return sides.flatMap((schedule) => (schedule && isLayer(schedule) ? schedule : []));
}

function layeredEdits(edit: DefinitionEdit): TableEdit[] {
  return layersIn(edit).flatMap(({ edits }) => edits.filter(isTableEdit));
}

function hasImages(global: GlobalDefinition): boolean {
  return fieldsOf(global).some((field) => field.type === "media" && !isPrivateIn(global, field));
}

/** Whether what a reference to this global shows may differ after one of these edits. */
function reacher(pins: Pins, global: GlobalDefinition, edits: TableEdit[]): (reference: Reference) => boolean {
  const fieldOf = (edit: TableEdit): string | undefined =>
    edit.kind === "cell" && global.kind === "section" ? findById(global.fields, fieldIdOf(edit))?.name : undefined;
  const byRow = Map.groupBy(edits, (edit) => ("row" in edit ? edit.row : undefined));
  const haveMoved = edits.some(({ kind }) => kind !== "cell");
  return (reference) => {
    const isOfField = (edit: TableEdit): boolean =>
      !("field" in reference) || (fieldOf(edit) ?? reference.field) === reference.field;
    const key = ("key" in reference ? reference.key : undefined) ?? pinnedKey(reference);
    if (key !== undefined) return byRow.get(key)?.some(isOfField) ?? false;
    const positions = pins.tableOf(targetName(reference))?.positions;
    if (reference.index === undefined || !positions || haveMoved) return edits.some(isOfField);
    return edits.some((edit) => "row" in edit && positions.get(edit.row) === reference.index && isOfField(edit));
  };
}

/** `state` and `tokens` are today's, which may be later than the edits. */
export function touchFinder(state: ShopState, tokens: string[]): (edits: Edit[]) => Touched {
  const { globals } = state.schema;
  const pins = new Pins(state);
  const references = tokens.filter(isReferenceToken).flatMap((token) => {
    const reference = parseReference(parseJson(token));
    return reference ? { token, reference } : [];
  });
  const byName = Map.groupBy(references, ({ reference }) => targetName(reference));
  const listings = Map.groupBy(tokens, listedName);
  const fallbacks = recordedFields(state).filter(({ fallback }) => fallback);

  return (edits) => {
    const touched: Touched = { names: new Set(), tokens: new Set(), owners: new Set(), scopes: new Set() };
    const touchGlobal = (global: GlobalDefinition): void => {
      touched.names.add(global.name);
      for (const { scope, fallback = "" } of fallbacks) if (findById([global], fallback)) touched.scopes.add(scope);
    };
    const touchWhole = (global: GlobalDefinition | undefined): void => {
      if (!global) return;
      touchGlobal(global);
      touched.tokens.add(nameToken(global.name));
    };

    const files = edits.filter(isImageEdit).map((edit) => ("file" in edit ? `/${edit.file}` : ""));
    if (files.length > 0) {
      const linksOf = (global: GlobalDefinition): string[] => linksIn(state, [global], false).map(linkKey);
      const isMeant = (id: string): boolean => id.includes("/MediaImage/") && files.some((file) => id.endsWith(file));
      for (const global of globals.filter(hasImages)) if (linksOf(global).some(isMeant)) touchWhole(global);
      for (const { name, scope } of recordedFields(state).filter(hasImages)) {
        touched.names.add(name);
        touched.scopes.add(scope);
      }
    }

    const ofContent: TableEdit[] = [];
    for (const edit of edits) {
      if ("owner" in edit) {
        touched.owners.add(edit.owner);
        const own = edit.kind === "owner" ? [] : edit.kind === "definition" ? layeredEdits(edit) : [edit];
        for (const name of edit.kind === "owner" ? [edit.key] : own.map(({ table }) => table)) touched.names.add(name);
      } else if (isTableEdit(edit)) ofContent.push(edit);
      else if (edit.kind === "resource-field") {
        for (const side of [edit.from, edit.to]) if (side) touched.names.add(side.name);
        if (edit.from ?? edit.to?.fallback ?? edit.keepsValues) touched.scopes.add(edit.scope);
      } else if (edit.kind === "list") touchWhole(findById(globals, edit.section ?? ""));
      else if (isOfValues(edit)) {
        touchWhole(findById(globals, edit.section ?? edit.id));
        for (const { value } of [edit.from, edit.to].filter((side) => side !== null)) {
          if (edit.of === "global") touched.names.add(value.name);
          touched.tokens.add(nameToken(value.name));
        }
      } else if (edit.kind === "definition" && edit.of === "schedule") {
        ofContent.push(...layeredEdits(edit));
        for (const [owner, own] of layersIn(edit).flatMap(({ owners = {} }) => Object.entries(owners))) {
          touched.owners.add(owner);
          for (const { table } of own.filter(isTableEdit)) touched.names.add(table);
        }
      } else if (edit.kind === "definition" && edit.of === "referenceField") {
        const { scope = "", namespace = "", name = "" } = (edit.to ?? edit.from)?.value ?? {};
        touched.names.add(`${namespace}.${name}`);
        if (edit.from) touched.scopes.add(scope);
      }
    }

    for (const [global, own] of Map.groupBy(ofContent, (edit) => globalOfEdit(state.schema, edit))) {
      // Its global has been deleted, by this change or a later one, which names its owners.
      if (!global) continue;
      touchGlobal(global);
      const reaches = reacher(pins, global, own);
      for (const name of namesOf(global)) {
        for (const { token, reference } of byName.get(name) ?? []) if (reaches(reference)) touched.tokens.add(token);
        if (own.some(({ kind }) => kind !== "cell"))
          for (const token of listings.get(name) ?? []) touched.tokens.add(token);
      }
    }
    return touched;
  };
}
