import type { HistoryEntry } from "@prisma/client";
import { dequal } from "dequal";
import { own } from "~/model/base/json";
import type { Syntax } from "~/model/base/metafield";
import { matchedRows } from "~/model/content/codec/compare-content";
import { deriveKey, hashOfRow } from "~/model/content/codec/item-keys";
import {
  namesOf,
  type GlobalDefinition,
  type ReferenceField,
  type Rule,
  type Schema,
} from "~/model/content/definitions/schema";
import { DELETED, namesPointedAt, type Definitions } from "~/model/content/edits/definition-lists";
import { diffDefinitions, diffValues } from "~/model/content/edits/diff";
import type { DefinitionEdit, Edit, OwnerEdit, ShopEdit, TargetIds } from "~/model/content/edits/edit";
import type { GlobalVersion } from "~/model/content/edits/global-values";
import { namesInEdit } from "~/model/content/edits/owner-edits";
import { referencesValue, type ReferenceLists } from "~/model/content/references/references";
import type { Translation } from "~/model/content/translations/translatable-texts";
import type { TranslationEdit } from "~/model/content/translations/translations";
import { fieldIdOf, type Cell } from "~/model/content/values/content-edit";
import { compareLists } from "~/model/content/values/lists";
import { aliasesOf } from "~/model/content/values/rename";
import { tablesOf } from "~/model/content/values/tables";

// Records of format 1 hold whole versions and go by names. This turns them into edits that go by ids.

type Version = GlobalVersion & { takenOver?: string[] };
type Released = Pick<HistoryEntry, "id" | "kind" | "subject" | "before" | "after" | "reverses">;

interface ReleasedTranslation extends TranslationEdit {
  from: Translation | null;
  wasPrivate?: boolean;
}

const NO_DEFINITIONS: Schema = { syntax: "native", globals: [], referenceFields: [] };

function sidesOf<Side>({ before, after }: Pick<Released, "before" | "after">): (Side | undefined)[] {
  return [before, after].map((text) => (text === null ? undefined : (JSON.parse(text) as Side)));
}

function editsBetween(before: Partial<Schema>, after: Partial<Schema>): ShopEdit[] {
  const [olds, news] = [before, after].map((schema) => ({ schema: { ...NO_DEFINITIONS, ...schema }, schedules: [] }));
  // Its neighbours weren't recorded, so what comes back goes last.
  return diffDefinitions(olds as Definitions, news as Definitions).map((edit) =>
    edit.kind === "definition" && !edit.section && !edit.to && edit.from
      ? { ...edit, from: { ...edit.from, after: "" } }
      : edit,
  );
}

/** Version 0.1.0 recorded no ids for a list's items. They get those that decoding gives, from their values. */
function withRowIds({ definition, content }: GlobalVersion, later?: GlobalVersion): GlobalVersion {
  const tables = tablesOf(definition).map((table) => {
    const stored = own(content, table.name) ?? [];
    if (!table.repeatable || stored.every(({ keyless, itemKey }) => !keyless || itemKey))
      return [table.name, stored] as const;
    const rows = matchedRows(own(later?.content, table.name) ?? [], stored);
    const taken = new Set(rows.flatMap(({ itemKey }) => itemKey ?? []));
    return [
      table.name,
      rows.map((row) => ({ ...row, itemKey: row.itemKey ?? deriveKey(hashOfRow(table, row), taken) })),
    ] as const;
  });
  return { definition, content: Object.fromEntries(tables) };
}

/** Knows each name's id at one moment, and is moved back through a shop's history, a change at a time. */
export class NameHistory {
  /** Those that aren't their own ids, as all are that the shop had when it was upgraded. */
  ids: TargetIds = {};
  readonly #returned = new Map<string, string>();
  readonly #deleted = new Set<string>();

  idOf(name: string, ids = this.ids): string {
    return own(ids, name) ?? name;
  }

  /** Gives the ids after a change of definitions, and moves to before it. */
  passBack(record: Released): TargetIds {
    const later = this.ids;
    const [before, after] = sidesOf<Version>(record).map((version) => version?.definition);
    const [olds, news] = [before, after].map((definition) => (definition ? namesOf(definition) : []));
    const renames = after ? aliasesOf({ globals: [after] }) : {};
    const earlier = new Map(Object.entries(later));
    for (const name of news?.filter((added) => !olds?.includes(added)) ?? []) {
      if (record.reverses) this.#returned.set(name, this.idOf(name));
      else this.#returned.delete(name);
    }
    for (const name of olds?.filter((gone) => !news?.includes(gone)) ?? []) {
      // Released schedules know the last that was deleted under a name by this id.
      const fresh = DELETED + name + (this.#deleted.has(name) ? DELETED + String(record.id) : "");
      const renamed = own(renames, name);
      earlier.set(name, renamed ? this.idOf(renamed) : (this.#returned.get(name) ?? fresh));
      if (!renamed && !this.#returned.delete(name)) this.#deleted.add(name);
    }
    this.ids = Object.fromEntries(earlier);
    return later;
  }

  identified({ definition, ...version }: Version, ids = this.ids): Version {
    const identify = <Part extends GlobalDefinition>(part: Part): Part => ({ ...part, id: this.idOf(part.name, ids) });
    const fields = definition.kind === "section" && { fields: definition.fields.map(identify) };
    return { ...version, definition: { ...identify(definition), ...fields } };
  }

  /** `later` are the ids after the change. */
  globalEdits(record: Pick<Released, "before" | "after">, later = this.ids): ShopEdit[] {
    const [old, next] = sidesOf<Version>(record).map(
      (side, index) => side && this.identified(side, index ? later : this.ids),
    );
    const after = next && withRowIds(next);
    const before = old && withRowIds(old, after);
    // Version 0.1.0 didn't record it, so what it added with values may have been adopted.
    const takenOver =
      next?.takenOver ?? (next && !old && diffValues(undefined, after).length > 0 ? namesOf(next.definition) : []);
    const kept = new Set(takenOver.map((name) => this.idOf(name, later)));
    const isKept = (edit: DefinitionEdit): boolean =>
      !edit.from && (edit.of === "global" ? kept.size > 0 : kept.has(edit.id));
    const [olds, news] = [before, after].map((version) => ({ globals: version ? [version.definition] : [] }));
    return [
      ...editsBetween(olds ?? {}, news ?? {}).map((edit) =>
        edit.kind === "definition" && isKept(edit) ? { ...edit, kept: "unknown" } : edit,
      ),
      ...diffValues(before, after).filter(
        (edit) => kept.size === 0 || (old && !(edit.kind === "cell" && kept.has(fieldIdOf(edit)))),
      ),
    ];
  }

  targetIds(names: string[]): TargetIds {
    return Object.fromEntries(names.map((name) => [name, this.idOf(name)]));
  }

  /** For a record that isn't of a global's definition or values. */
  otherEdits(record: Released): Edit[] {
    const { kind, subject } = record;
    if (kind === "translations")
      return (sidesOf<{ edits: ReleasedTranslation[] }>(record)[1]?.edits ?? []).map(
        ({ name, locale, row, wasPrivate, ...edit }) => {
          const blank = { value: null, type: (edit.from ?? edit.to)?.type ?? "text" };
          const [from, to] = [edit.from, edit.to].map((side) => ({
            ...(side ?? blank),
            ...(wasPrivate && { private: true }),
          })) as [Cell, Cell];
          return {
            kind: "cell",
            table: subject,
            tableId: this.idOf(subject),
            field: name,
            fieldId: this.idOf(name),
            row,
            locale,
            from,
            to,
          };
        },
      );
    if (kind === "references") {
      const [before, after] = sidesOf<{ lists: ReferenceLists }>(record);
      return Object.keys(before?.lists ?? {}).flatMap((key): OwnerEdit | [] => {
        const [from = null, to = null] = [before, after].map((side) =>
          referencesValue(own(side?.lists, key) ?? [], undefined, "native"),
        );
        const targetIds = this.targetIds(namesInEdit({ from, to }));
        return dequal(from, to) ? [] : { kind: "owner", owner: subject, key, from, to, targetIds };
      });
    }
    if (kind === "settings") {
      const [before, after] = sidesOf<{ order: string[]; syntax: Syntax }>(record);
      const { order } = compareLists(
        ...([before, after].map((side) => side?.order.map((name) => this.idOf(name))) as [string[], string[]]),
      );
      return [
        ...editsBetween({ syntax: before?.syntax }, { syntax: after?.syntax }),
        ...(order ? [{ kind: "list" as const, of: "global" as const, ...order }] : []),
      ];
    }
    const [before = {}, after = {}] = sidesOf<ReferenceField & { rule: Rule }>(record).map(
      (side) => side && (kind === "rule" ? { rules: [side.rule] } : { referenceFields: [side] }),
    );
    return editsBetween(before, after).map((edit) => {
      const sides = edit.kind === "definition" ? [edit.from, edit.to] : [];
      return {
        ...edit,
        targetIds: this.targetIds(sides.flatMap((side) => (side ? namesPointedAt(side.value as object) : []))),
      };
    });
  }
}
