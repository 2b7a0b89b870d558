import { dequal } from "dequal";
import { shorten, type Difference } from "~/model/base/differences";
import { idOfImage } from "~/model/base/images";
import { findById, idOf } from "~/model/content/definitions/ids";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { changeDescriber } from "~/model/content/edits/describe-change";
import { editDescriber, globalOfEdit } from "~/model/content/edits/describe-edit";
import { diff, diffContent } from "~/model/content/edits/diff";
import { isTableEdit, type DefinitionEdit, type Edit, type ShopEdit, type TargetIds } from "~/model/content/edits/edit";
import { everydayOf } from "~/model/content/layers/layers.server";
import { isLayer, schedulesOf, type Schedule, type ScheduleStatus } from "~/model/content/schedules/schedules";
import type { ShopState } from "~/model/content/shop/shop-state";
import { isOverlap, localeOf, type TableEdit } from "~/model/content/values/content-edit";

// A change is kept as a record for each thing that it touched, with the edits of that thing and the words for them.

/** The kinds whose subject is an owner's id. */
export const OWNER_KINDS: RecordKind[] = ["references", "own-values"];

export type RecordKind =
  | "values"
  | "definition"
  | "references"
  | "own-values"
  | "resource-field"
  | "reference-field"
  | "rule"
  | "schedule"
  | "translations"
  | "settings"
  | "job";

export interface Summary {
  /** An owner's title is looked up when it is shown. */
  title: string;
  differences: Difference[];
  /** How many differences there are beyond those listed. */
  more: number;
  notes?: string[];
  /** A job's edits of owners are its items. */
  jobId?: string;
  jobKind?: string;
  jobTitle?: string;
  /** It takes back the whole change that it reverses. */
  isUndo?: boolean;
  /** That Undo had to leave something. */
  isPartial?: boolean;
  /** The label of a global or a resource field that was added over values which Shopify held already. */
  adopted?: string;
  /** Of a schedule, the status that it has gained. */
  status?: ScheduleStatus;
  /** For those items. A name that isn't listed is its own id. */
  targetIds?: TargetIds;
  /** What references without pins pointed at, in records of version 0.1.0. */
  labels?: Record<string, string>;
}

export interface NewRecord {
  kind: RecordKind;
  /** Its name then. */
  subject: string;
  subjectId: string;
  summary: Summary;
  edits: Edit[];
  /** Where that isn't the number of `edits`. */
  count?: number;
}

export const MAX_DIFFERENCES = 30;
const UNTRANSLATED = "(the original text)";
const BENEATH_A_SCHEDULE =
  "A schedule was live, so what your store showed differs from the everyday values beneath it.";

export function summarize(title: string, all: Omit<Difference, "id">[], total = all.length): Summary {
  const differences = all
    .slice(0, MAX_DIFFERENCES)
    .map((line, index) => ({ ...line, id: String(index), before: shorten(line.before), after: shorten(line.after) }));
  return { title, differences, more: total - differences.length };
}

type Filing = Pick<NewRecord, "kind" | "subject" | "subjectId"> & { label: string };

function filerFor(edits: ShopEdit[], before: ShopState, after: ShopState): (edit: ShopEdit) => Filing {
  const ofGlobal = (kind: RecordKind, global: GlobalDefinition | undefined): Filing => ({
    kind,
    subject: global?.name ?? "",
    subjectId: global ? idOf(global) : "",
    label: global?.label ?? "",
  });
  const wholes = new Set(
    edits.flatMap((edit) => (edit.kind === "definition" && !(edit.from && edit.to) ? edit.id : [])),
  );
  return (edit) => {
    if (isTableEdit(edit)) {
      const found = globalOfEdit(after.schema, edit) ?? globalOfEdit(before.schema, edit);
      const global = found && (findById(after.schema.globals, idOf(found)) ?? found);
      const isWhole =
        global &&
        wholes.has(idOf(global)) &&
        ![before, after].every(({ schema }) => findById(schema.globals, idOf(global)));
      return ofGlobal(isWhole ? "definition" : localeOf(edit) ? "translations" : "values", global);
    }
    if (edit.kind === "image-service")
      return { kind: "settings", subject: "", subjectId: edit.kind, label: "Image service" };
    if (edit.kind === "focal-point")
      return { kind: "settings", subject: idOfImage(edit.file), subjectId: idOfImage(edit.file), label: "Focal point" };
    const id =
      edit.kind === "definition" || edit.kind === "list"
        ? (edit.section ?? (edit.kind === "definition" && edit.of === "global" && edit.id))
        : false;
    if (id) return ofGlobal("definition", findById(after.schema.globals, id) ?? findById(before.schema.globals, id));
    if (edit.kind !== "definition") return { kind: "settings", subject: "", subjectId: "", label: "" };
    const { name = "", label = "", scope, namespace } = (edit.to ?? edit.from)?.value ?? {};
    const kind = edit.of === "referenceField" ? "reference-field" : (edit.of as "rule" | "schedule");
    const subject = scope ? `${scope}/${namespace ?? ""}.${name}` : `${kind}/${name}`;
    return { kind, subject, subjectId: `${kind}/${edit.id}`, label };
  };
}

function scheduleEvent({ from, to }: DefinitionEdit): string {
  const [before, after] = [from?.value, to?.value] as (Schedule | undefined)[];
  if (!after) return "deleted";
  if (after.status === before?.status)
    return after.startsAt !== before.startsAt || after.endsAt !== before.endsAt ? "moved" : "changed";
  const draft = before ? "cancelled, and kept as a draft" : "saved as a draft";
  return { draft, scheduled: "planned", live: "started", ended: "ended", failed: "failed" }[after.status];
}

function titleOf({ kind, label }: Filing, edits: ShopEdit[]): string {
  const whole = edits.find((edit): edit is DefinitionEdit => edit.kind === "definition" && edit.of !== "field");
  const verb = !whole || (whole.from && whole.to) ? "changed" : whole.to ? "added" : "deleted";
  if (kind === "settings" && label) return `${label} changed`;
  if (kind === "settings")
    return edits.some((edit) => edit.kind === "syntax") ? "Theme syntax changed" : "Global content reordered";
  const isRename = (edit: ShopEdit): boolean =>
    edit.kind === "definition" && Boolean(edit.from && edit.to) && edit.from?.value.name !== edit.to?.value.name;
  if (kind === "definition" && edits.some(isRename)) return `${label}: name in theme code changed`;
  if (kind === "schedule") return `Schedule “${label}” ${whole ? scheduleEvent(whole) : verb}`;
  return kind === "rule" ? `Rule “${label}” ${verb}` : `${label}: ${kind.replace("-", " ")} ${verb}`;
}

/** A schedule's notes say what another change has come to, and are nothing that could be taken back. */
function isOfNotesAlone(edit: ShopEdit): boolean {
  if (edit.kind !== "definition" || edit.of !== "schedule" || !edit.from || !edit.to) return false;
  return dequal({ ...edit.from.value, notes: [] }, { ...edit.to.value, notes: [] });
}

/** The records of a change from one stored state to the next. Their edits are of the everyday content. */
export function recordsBetween(earlier: ShopState, later: ShopState): NewRecord[] {
  const [before, after] = [everydayOf(earlier), everydayOf(later)];
  const all = diff(before, after).filter((edit) => !isOfNotesAlone(edit));
  const fileOf = filerFor(all, before, after);
  const filed = all.map((edit) => ({ edit, ...fileOf(edit) }));
  const describe = changeDescriber(before, after);
  const layered = [before, after]
    .flatMap(schedulesOf)
    .filter(isLayer)
    .flatMap(({ edits }) => edits);
  const isCovered = (edit: TableEdit): boolean => layered.some((own) => isOverlap(own, edit));
  const ofContent = all.filter(isTableEdit);
  // A start or an end changes no everyday content, so its record lists what shoppers see of it.
  const isOfLayersAlone = ofContent.length === 0 && (before !== earlier || after !== later);
  const onStore = isOfLayersAlone || ofContent.some(isCovered) ? diffContent(earlier, later) : [];
  const inShop = editDescriber(later, earlier);
  let shown = isOfLayersAlone ? onStore : [];
  return [...Map.groupBy(filed, ({ kind, subjectId }) => `${kind} ${subjectId}`).values()].flatMap((group) => {
    const [{ edit: first, label, ...filing }] = group as [(typeof filed)[number]];
    const edits = group.map(({ edit }) => edit);
    const title = titleOf({ ...filing, label }, edits);
    if (filing.kind !== "schedule" || first.kind !== "definition") {
      const covered = edits.filter(isTableEdit).filter(isCovered);
      const listed = [
        ...onStore
          .filter((edit) => covered.some((own) => isOverlap(own, edit)))
          .slice(0, MAX_DIFFERENCES)
          .map(inShop)
          .map((line) => ({ ...line, label: `${line.label}, on your store` })),
        ...edits.slice(0, MAX_DIFFERENCES).flatMap(describe),
      ];
      const isAdopted = edits.some(
        (edit) => edit.kind === "definition" && edit.of === "global" && edit.kept && edit.to,
      );
      const summary = {
        ...summarize(title, listed, listed.length + Math.max(edits.length - MAX_DIFFERENCES, 0)),
        ...(covered.length > 0 && { notes: [BENEATH_A_SCHEDULE] }),
        ...(isAdopted && { adopted: label }),
      };
      return { ...filing, edits, summary };
    }
    const [old, next] = [first.from?.value, first.to?.value] as (Schedule | undefined)[];
    const seen = shown.slice(0, MAX_DIFFERENCES).map((edit) => {
      const line = inShop(edit);
      return localeOf(edit)
        ? { ...line, before: line.before || UNTRANSLATED, after: line.after || UNTRANSLATED }
        : line;
    });
    // Where it only makes way for an edit of the content, its note says so.
    const lines = shown.length > 0 || ofContent.length > 0 ? seen : describe(first);
    const notes = next?.notes?.filter((note) => next.status !== old?.status || !old.notes?.includes(note));
    const summary = {
      ...summarize(title, lines, Math.max(lines.length, shown.length)),
      notes,
      ...(next && next.status !== old?.status && { status: next.status }),
    };
    shown = [];
    return { ...filing, edits, summary };
  });
}
