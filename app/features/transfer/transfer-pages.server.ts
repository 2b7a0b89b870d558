import { hasReviewAccess } from "~/features/ratings/due.server";
import { IMPORT_KINDS, type JobView } from "~/model/base/job";
import { isMirrored } from "~/model/content/mirror/shape";
import { own } from "~/model/base/json";
import { changeCount, type ImportChange, type ImportError, type ImportSummary } from "~/model/base/transfer";
import { isBlankSchema, type GlobalDefinition } from "~/model/content/definitions/schema";
import type { WrittenCounts } from "~/model/content/edits/count-edits";
import { describeLeftAlone, globalOfEdit } from "~/model/content/edits/describe-edit";
import { everydayOf } from "~/model/content/layers/layers.server";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { REVIEW } from "~/model/content/reviews/review-type";
import { isLayer, schedulesOf } from "~/model/content/schedules/schedules";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import { otherLanguages } from "~/model/content/translations/localize";
import { cursorIn } from "~/platform/http/paging";
import { sliceOf } from "~/platform/jobs/chunks.server";
import { viewJob } from "~/platform/jobs/jobs.server";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { wasUndone } from "~/projections/history/log.server";
import {
  DEFINITIONS,
  hasTranslations,
  isJsonTarget,
  isOfEntries,
  isOfOwnValues,
  REVIEWS,
  scopeOfTarget,
  SETUP,
  TRANSLATIONS,
} from "./datasets.server";
import { importCheckpointOf, type ImportCheckpoint } from "./import-jobs.server";
import { headingOf, type ImportInput } from "./planning/dataset";
import { groupProblems } from "./planning/group-problems";
import { changesOf, lossesOf, problemsOf } from "./planning/import-report.server";
import { canRevert, fellShort, requireTransfer, writtenBy } from "./run-import.server";

const PAGE_SIZE = 50;

export interface TargetOption {
  value: string;
  label: string;
  group: string;
  /** The labels of the live schedules whose values its sheet would hold. */
  liveSchedules?: string[];
  /** It can be exported in another language too. */
  isTranslatable?: boolean;
}

export interface TransferPage {
  readOnly: ReadOnlyReason | null;
  isEmpty: boolean;
  targets: TargetOption[];
  chosen: string;
  /** Those that can be translated into, the one that was asked for first. */
  languages: { value: string; label: string }[];
}

export async function loadTransferPage(admin: Admin, search: URLSearchParams): Promise<TransferPage> {
  const state = await loadShopState(admin);
  const { schema, readOnly } = state;
  const { globals, referenceFields } = schema;
  const shop = await loadShopDetails(admin);
  const isAsked = (locale: string): number => Number(locale === search.get("locale"));
  const languages = otherLanguages(shop)
    .map(({ locale, name }) => ({ value: locale, label: name }))
    .sort((a, b) => isAsked(b.value) - isAsked(a.value));
  const closed = await lackingAccess(admin, SCOPES);
  const hasReviews = await hasReviewAccess(admin.shop);
  const lone = globals.filter((global) => global.kind === "field" || !global.repeatable);
  const layers = schedulesOf(everydayOf(state)).filter(isLayer);
  const liveIn = (some: GlobalDefinition[]): string[] =>
    layers
      .filter(({ edits }) => edits.some((edit) => edit.kind !== "rule" && globalOfEdit({ globals: some }, edit)))
      .map(({ label }) => label);
  const targets: TargetOption[] = [
    ...(lone.length > 0
      ? [{ value: "globals", label: "Global fields", group: "Content", liveSchedules: liveIn(lone) }]
      : []),
    ...globals
      .filter(({ kind }) => kind === "section")
      .map((section) => ({
        value: `section:${section.name}`,
        label: section.label,
        group: "Content",
        liveSchedules: liveIn([section]),
      })),
    ...(languages.length > 0 && globals.length > 0
      ? [{ value: TRANSLATIONS, label: "Translations", group: "Content", liveSchedules: liveIn(globals) }]
      : []),
    ...SCOPES.filter((scope) => !closed.includes(scope)).map(({ name, label, typeName }) => ({
      value: `values:${name}`,
      label: `${label} fields`,
      group: "Each one's own fields",
      liveSchedules: layers
        .filter(({ owners = {} }) => Object.keys(owners).some((id) => id.includes(`/${typeName}/`)))
        .map((schedule) => schedule.label),
      isTranslatable: hasTranslations(`values:${name}`),
    })),
    ...SCOPES.filter(({ name }) => referenceFields.some(({ scope }) => scope === name)).map(({ name, label }) => ({
      value: `references:${name}`,
      label: `${label} references`,
      group: "References",
    })),
    ...(hasReviews ? [{ value: REVIEWS, label: "Reviews", group: "Reviews" }] : []),
    // A shared section is imported as itself, and its entries follow.
    ...shop.metaobjectTypes
      .filter(({ type }) => !(hasReviews && type === REVIEW.type))
      .filter(({ type }) => !globals.some((global) => isMirrored(global) && global.mirroredAs.type === type))
      .map(({ type, name }) => ({
        value: `metaobject:${type}`,
        label: `${name} entries`,
        group: "Metaobjects",
      })),
    { value: SETUP, label: "The whole set-up", group: "Backup, or copy to another store" },
  ];
  const chosen =
    targets.find(({ value }) => value === search.get("target")) ?? (isBlankSchema(schema) ? undefined : targets[0]);
  return {
    readOnly,
    isEmpty: isBlankSchema(schema) && recordedFields(state).length === 0,
    targets,
    languages,
    chosen: chosen?.value ?? SETUP,
  };
}

/** The first of these that has something is shown first. */
const VIEWS = ["losses", "problems", "changes"] as const;
type View = (typeof VIEWS)[number];

function nounFor(target: string): ImportPage["noun"] {
  const scope = scopeOfTarget(target);
  if (scope) return [scope.label.toLowerCase(), scope.plural.toLowerCase()];
  if (target === REVIEWS) return ["review", "reviews"];
  if (target === TRANSLATIONS) return ["translation", "translations"];
  return isOfEntries(target) ? ["entry", "entries"] : isJsonTarget(target) ? ["item", "items"] : ["row", "rows"];
}

function notesFor({ kind, status }: JobView, { preview, leftAlone = [] }: Partial<ImportCheckpoint>): string[] {
  if (kind === "revert") return describeLeftAlone(leftAlone);
  const { loses = [], publishes = [] } = (status === "done" ? preview?.push : undefined) ?? {};
  const [lost, published] = kind === "preview" ? ["Would be lost", "Would be public"] : ["Lost", "Made public"];
  return [
    ...(kind === "preview" ? (preview?.notes ?? []) : []),
    ...loses.map((loss) => `${lost}: ${loss}`),
    ...publishes.map((effect) => `${published}: ${effect}`),
  ];
}

export interface ImportPage {
  job: JobView;
  target: string;
  /** What one of its rows is called, and several. */
  noun: [string, string];
  readAs: string | null;
  summary: ImportSummary | null;
  canUndo: boolean;
  isUndone: boolean;
  /** What a preview warns of, or what an Undo left as it was. */
  notes: string[];
  /** What it wrote, where that is less than its preview promised. */
  written: WrittenCounts | null;
  problemCount: number;
  hasRefusedRows: boolean;
  view: View;
  /** One of them, a page at a time. */
  changes: ImportChange[] | null;
  problems: ImportError[] | null;
  next: string | null;
}

export async function loadImportPage(admin: Admin, id: string, search: URLSearchParams): Promise<ImportPage> {
  const row = await requireTransfer(admin, id, IMPORT_KINDS);
  const job = await viewJob(row);
  const checkpoint = importCheckpointOf(row);
  const input = JSON.parse(row.input) as Partial<ImportInput>;
  const { target = "", readAs = null } = input;
  const owner = { shop: admin.shop, jobId: job.id };
  const start = cursorIn(search) ?? 0;
  const summary = checkpoint.preview ?? null;
  const problems = row.finishedAt ? await groupProblems(problemsOf(owner)) : [];
  const problemCount = problems.length;
  const hasRefusedRows = problems.some((problem) => problem.row !== null);
  const isUndone = await wasUndone(admin.shop, job.id);
  const finished = row.finishedAt ? summary : null;
  const totals = {
    losses: job.kind === "preview" ? (finished?.losses ?? 0) : 0,
    problems: problemCount,
    changes: finished ? changeCount(finished) : 0,
  };
  const filled = VIEWS.filter((name) => totals[name] > 0);
  const view = filled.find((name) => name === search.get("show")) ?? filled[0] ?? "changes";
  const changes = view === "losses" ? lossesOf(owner) : changesOf(owner);
  const labelOf = (column: string): string | undefined => own(checkpoint.columnLabels, column);
  const labelled = (change: ImportChange): ImportChange => {
    const label = change.column && (labelOf(change.column) ?? change.column);
    return { ...change, column: label === change.subject ? null : label };
  };
  // A problem points into the file. One that has no row there names its subject itself.
  const headed = ({ column, ...problem }: ImportError): ImportError => ({
    ...problem,
    column: column && (headingOf(input, column) ?? labelOf(column) ?? (problem.row === null ? null : column)),
  });
  return {
    ...{ job, target, readAs, summary, problemCount, hasRefusedRows, view },
    noun: nounFor(input.isTranslated && !isOfOwnValues(target) ? TRANSLATIONS : target),
    canUndo: canRevert(job, checkpoint) && !isUndone,
    isUndone,
    notes: isUndone && target === DEFINITIONS ? [] : notesFor(job, checkpoint),
    written: (await fellShort(owner, job)) ? await writtenBy(owner, checkpoint) : null,
    changes:
      view === "problems" || totals[view] === 0
        ? null
        : (await sliceOf(changes.batches(), start, PAGE_SIZE)).map(labelled),
    problems: view === "problems" ? problems.slice(start, start + PAGE_SIZE).map(headed) : null,
    next: start + PAGE_SIZE < totals[view] ? String(start + PAGE_SIZE) : null,
  };
}
