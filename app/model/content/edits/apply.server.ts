import { dequal } from "dequal";
import { InvalidInput } from "~/model/base/errors";
import type { MetafieldChange } from "~/model/base/metafield";
import { findById, idOf } from "../definitions/ids";
import { fieldsOf, isBlankSchema, namesOf, type GlobalDefinition } from "../definitions/schema";
import { schedulesOf } from "../schedules/schedules";
import { schemaChanges, storedGlobal, withChanges, type ShopState } from "../shop/shop-state";
import { unadoptedMetafields } from "../shop/unadopted";
import { checkStructure } from "../shop/validate-definition";
import { isLabelRow } from "../translations/translatable-texts";
import { fieldIdOf, localeOf, partIdOf, tableIdOf, type TableEdit } from "../values/content-edit";
import { tablesOf } from "../values/tables";
import { renamesBetween, withTargetsRenamed, type Definitions } from "./definition-lists";
import { isImageEdit, isOfValues, isTableEdit, type DefinitionEdit, type ShopEdit } from "./edit";
import { DefinitionEditor } from "./edit-definitions";
import { GlobalEditor, globalIdsIn, partIdsOf } from "./edit-values.server";
import { ImageEditor } from "./image-edits";
import { holdAgainst, type ApplyOptions, type Left, type Obstacle, type Outcome } from "./outcome";
import {
  meaninglessNames,
  redefinitionChanges,
  translatedChanges,
  Unstorable,
  valueChanges,
  withSchedules,
} from "./store-edits.server";

export interface Applied<Edit extends ShopEdit = ShopEdit> {
  /** The same object where nothing was made. */
  after: ShopState;
  /** By the edit as it was given: the edit as it was made, with what it replaced. In the order of their making. */
  made: Map<Edit, Edit>;
  /** Those that couldn't be made. One that had been made already is in neither. */
  left: (Left & { edit: Edit })[];
}

/** By the id of a global, field or table, or by a global's with a locale: why none of its edits can be made. */
type Blocks = Map<string, Obstacle>;

const FOCAL_POINTS = "focal points";

/** Definitions come before what they hold or point at, and originals before their translations. */
function phaseOf(edit: ShopEdit): number {
  if (isTableEdit(edit)) return localeOf(edit) ? 3 : 2;
  return isOfValues(edit) || (edit.kind === "list" && edit.of !== "rule" && edit.of !== "referenceField") ? 0 : 1;
}

/** One try at a list of edits, without those that `blocks` rules out. */
class Attempt {
  readonly made = new Map<ShopEdit, ShopEdit>();
  readonly left: Left[] = [];
  readonly #state: ShopState;
  readonly #options: ApplyOptions;
  readonly #definitions: DefinitionEditor;
  readonly #globals = new Map<string, GlobalEditor>();
  #globalIds: Map<string, string> | undefined;
  #images: ImageEditor | undefined;

  constructor(state: ShopState, edits: ShopEdit[], blocks: Blocks, options: ApplyOptions) {
    this.#state = state;
    this.#options = options;
    this.#definitions = new DefinitionEditor({ schema: state.schema, schedules: schedulesOf(state) }, options);
    const phases = Map.groupBy(edits, phaseOf);
    for (const phase of [0, 1, 2, 3]) {
      for (const edit of phases.get(phase) ?? []) {
        const block = blocks.size > 0 ? this.#placesOf(edit).find((place) => blocks.has(place)) : undefined;
        const outcome = options.barred?.get(edit) ?? blocks.get(block ?? "") ?? this.#make(edit);
        if ("made" in outcome) this.made.set(edit, outcome.made);
        else if (outcome.reason !== "made-already") this.left.push({ ...outcome, edit });
      }
      if (phase === 0 && this.made.size > 0) this.#followRenames();
    }
  }

  #placesOf(edit: ShopEdit): string[] {
    if (isOfValues(edit)) return [edit.id];
    if (!isTableEdit(edit)) return edit.kind === "focal-point" ? [FOCAL_POINTS] : [];
    const language = `${this.#globalIdOf(edit) ?? ""} ${localeOf(edit) ?? ""}`;
    return [tableIdOf(edit), ...(edit.kind === "cell" ? [fieldIdOf(edit), language] : [])];
  }

  #globalIdOf(edit: TableEdit): string | undefined {
    this.#globalIds ??= globalIdsIn(this.#state.schema, this.#definitions.all.schema);
    return this.#globalIds.get(partIdOf(edit));
  }

  #editorOf(id: string): GlobalEditor {
    const editor =
      this.#globals.get(id) ?? new GlobalEditor(this.#state, this.#definitions.all.schema, id, this.#options);
    this.#globals.set(id, editor);
    return editor;
  }

  #make(edit: ShopEdit): Outcome<ShopEdit> {
    const definitions = this.#definitions;
    if (edit.kind === "definition") return definitions.define(edit);
    if (edit.kind === "list") return definitions.reorder(edit);
    if (edit.kind === "rule") return definitions.switchRule(edit);
    if (isImageEdit(edit)) return (this.#images ??= new ImageEditor(this.#state, this.#options)).make(edit);
    if (edit.kind !== "syntax") {
      const id = this.#globalIdOf(edit);
      return id === undefined ? { reason: "deleted" } : this.#editorOf(id).make(edit);
    }
    const { schema } = definitions.all;
    const obstacle = holdAgainst(edit, (syntax) => syntax === schema.syntax);
    if (!obstacle) definitions.all = { ...definitions.all, schema: { ...schema, syntax: edit.to } };
    return obstacle ?? { made: edit };
  }

  #followRenames(): void {
    const { schema, schedules } = this.#definitions.all;
    const renames = renamesBetween(this.#state.schema, schema);
    const referenceFields = schema.referenceFields.map((field) => withTargetsRenamed(field, renames));
    const rules = schema.rules && { rules: schema.rules.map((rule) => withTargetsRenamed(rule, renames)) };
    this.#definitions.all = { schedules, schema: { ...schema, referenceFields, ...rules } };
  }

  /** The names whose values stay in Shopify although their definitions go. */
  #keptNames(): string[] {
    return [...this.made.keys()].filter(isOfValues).flatMap(({ kept, to, id, section }) => {
      const old = findById(this.#state.schema.globals, section ?? id);
      const part = old && (section ? findById(fieldsOf(old), id) : old);
      return kept && !to && part ? namesOf(part) : [];
    });
  }

  /** A definition's edit stands or falls with its values, which is known only once all of them have been tried. */
  findBlocks(): Blocks {
    const blocks: Blocks = new Map();
    const kept = this.#keptNames();
    for (const { edit, ...obstacle } of this.left)
      if (isOfValues(edit) && (!edit.to || !edit.from || isReshaping(edit)))
        for (const id of edit.section ? [edit.id] : idsIn(edit, this.#state)) blocks.set(id, obstacle);
    for (const { id, section } of [...this.made.keys()].filter(isOfValues)) {
      const editor = this.#editorOf(section ?? id);
      const obstacle = this.#obstacleIn(editor, section ? id : undefined, kept);
      if (obstacle) for (const part of section ? [id] : partIdsOf(editor)) blocks.set(part, obstacle);
    }
    return blocks;
  }

  #obstacleIn(editor: GlobalEditor, fieldId: string | undefined, kept: string[]): Obstacle | undefined {
    const { old, next } = editor;
    const fault = next && checkStructure(next, this.#definitions.all.schema);
    if (fault) return { reason: "unfit", message: fault };
    if (!old) return undefined;
    const renames = next ? Object.values(renamesBetween({ globals: [old] }, { globals: [next] })) : [];
    const isOwn = (name: string): boolean => [old, ...fieldsOf(old)].some((part) => part.formerNames?.includes(name));
    if (renames.some((name) => storedGlobal(this.#state, name) && !isOwn(name))) return { reason: "name-taken" };
    const meaningless = meaninglessNames(old, next, kept);
    const ids = fieldsOf(old)
      .filter((field) => meaningless.includes((findById(next && fieldsOf(next), idOf(field)) ?? field).name))
      .map(idOf)
      .filter((id) => id === (fieldId ?? id));
    // A value that would be lost is one that the edits didn't know of.
    const holdsStray = (id: string): boolean => {
      const table = (next ? tablesOf(next) : []).find((candidate) => findById(candidate.fields, id));
      const { type } = findById(table?.fields, id) ?? {};
      const columns = [editor.values.cells, ...editor.locales.map((locale) => editor.translations(locale))];
      return columns.some((cells, language) =>
        (cells.get(id) ?? new Map<string, never>()).entries().some(([row, cell]) => {
          const hasPlace =
            table && (isLabelRow(row) || ((language > 0 || editor.hasRow(table, row)) && cell.type === type));
          return !hasPlace && cell.value !== false;
        }),
      );
    };
    return ids.some(holdsStray) ? { reason: "changed" } : undefined;
  }

  /** Throws `Unstorable`. */
  result(): ShopState {
    if (this.made.size === 0) return this.#state;
    const [state, options, kept] = [this.#state, this.#options, this.#keptNames()];
    const { schema, schedules } = this.#withUsableSyntax(kept);
    const editors = [...this.#globals.values()];
    let after = withChanges(state, [
      ...(dequal(schema, state.schema) ? [] : schemaChanges(state, schema, kept)),
      ...editors.flatMap((editor) => redefinitionChanges(state, editor, kept, options)),
      ...this.#imageChanges(),
    ]);
    for (const changesOf of [valueChanges, translatedChanges]) {
      const current = after;
      after = withChanges(
        current,
        editors.flatMap((editor) => changesOf(current, editor, options)),
      );
    }
    return withSchedules(after, schedules);
  }

  #imageChanges(): MetafieldChange[] {
    try {
      return this.#images?.changes() ?? [];
    } catch (error) {
      throw error instanceof InvalidInput ? new Unstorable(FOCAL_POINTS, error.message) : error;
    }
  }

  /** A theme reads all values in one syntax, so that changes only while the shop has none, before or after. */
  #withUsableSyntax(kept: string[]): Definitions {
    const { all } = this.#definitions;
    const { schema } = this.#state;
    const isEmptied = isBlankSchema(all.schema) && kept.length + unadoptedMetafields(this.#state).length === 0;
    return isEmptied || isBlankSchema(schema) ? all : { ...all, schema: { ...all.schema, syntax: schema.syntax } };
  }
}

function isReshaping({ from, to }: DefinitionEdit): boolean {
  const [old, next] = [from, to].map((side) => side?.value as Partial<GlobalDefinition & { type: string }>);
  return old?.type !== next?.type || old?.repeatable !== next?.repeatable;
}

/** Those of a global that is added, removed or reshaped as a whole. */
function idsIn({ id, from, to }: DefinitionEdit, { schema }: ShopState): string[] {
  const versions = [from?.value, to?.value, findById(schema.globals, id)] as Partial<{ fields: GlobalDefinition[] }>[];
  return [
    id,
    ...versions.flatMap((version: (typeof versions)[number] | undefined) => version?.fields?.map(idOf) ?? []),
  ];
}

/**
 * Makes edits in a state of the shop. This is the only code that does so, for Undo, imports, schedules and jobs alike.
 * An edit that can't be made is left out and reported, and stops no other.
 */
export function apply<Edit extends ShopEdit>(
  state: ShopState,
  edits: Edit[],
  options: ApplyOptions = {},
): Applied<Edit> {
  const blocks: Blocks = new Map();
  for (;;) {
    const attempt = new Attempt(state, edits, blocks, options);
    const known = blocks.size;
    for (const [place, obstacle] of attempt.findBlocks()) if (!blocks.has(place)) blocks.set(place, obstacle);
    if (blocks.size > known) continue;
    try {
      return { after: attempt.result(), made: attempt.made, left: attempt.left } as Applied<Edit>;
    } catch (error) {
      if (!(error instanceof Unstorable)) throw error;
      if (blocks.has(error.place)) {
        // It was a new definition that made it too large, so nothing of this can be made.
        const left = edits.map((edit) => ({ reason: "unfit" as const, message: error.message, edit }));
        return { after: state, made: new Map(), left };
      }
      blocks.set(error.place, { reason: "unfit", message: error.message });
    }
  }
}
