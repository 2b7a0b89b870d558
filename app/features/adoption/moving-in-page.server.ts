import { summarizeGlobal, type GlobalSummary } from "~/features/content/summaries";
import type { JobView } from "~/model/base/job";
import { own } from "~/model/base/json";
import { fieldsOf } from "~/model/content/definitions/schema";
import { referenceKey, referenceKeysIn } from "~/model/content/references/references";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { schedulesOf } from "~/model/content/schedules/schedules";
import type { ReadOnlyReason, ShopState } from "~/model/content/shop/shop-state";
import { isAmong, spellRead, type ThemeRead } from "~/model/theme/scan-theme";
import { latestJob, viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { findScope, requireScope, SCOPES, type Scope } from "~/platform/shopify/resources/scopes.server";
import { formatOwnerCounts } from "~/projections/usage/usage-queries.server";
import { COPY_JOB } from "./copy-images.server";
import { foundReferenceFields } from "./discover.server";
import { filesInGlobals } from "./file-changes.server";
import {
  DEFAULT_NAMESPACE,
  globalHoldings,
  isOfUnknownForm,
  ownHoldings,
  settingsOfScope,
  type Findings,
} from "./holdings";
import { inferGroup } from "./infer-draft";
import { dismissedFields } from "./move-notes.server";
import { currentSearch } from "./search.server";
import {
  editedMetafields,
  lastThemeCheck,
  summarizeTheme,
  type ThemeCheck,
  type ThemeSummary,
} from "./theme-check.server";
import { mentionsHostedFile } from "./values/hosted-files";
import { verdictOn, type Verdict } from "./verdict";

export interface FieldGroup {
  title: string;
  fields: { name: string; detail: string }[];
}

/** `open` is one that could be adopted, `empty` one of Accentuate's that has no value anywhere, and `foreign` any other. */
export type ReadStatus = "edited" | "open" | "empty" | "foreign";

export interface ThemeReport extends ThemeSummary, Pick<ThemeCheck, "addresses" | "resizes" | "faults"> {
  reads: (Pick<ThemeRead, "places"> & { name: string; status: ReadStatus })[];
}

export interface MovingInPage {
  readOnly: ReadOnlyReason | null;
  search: JobView;
  verdict: Verdict;
  globals: GlobalSummary[];
  referenceFields: string[];
  /** How many resource fields each scope has here. */
  ownFields: { scope: string; plural: string; count: number }[];
  /** What only Accentuate edits. */
  remaining: FieldGroup[];
  /** What Accentuate or another old app edits. */
  doubtful: FieldGroup[];
  /** The ids of those, and of the ones that the merchant has said aren't Accentuate's. */
  doubtfulIds: string[];
  dismissedIds: string[];
  /** The shop's metafields for vendors, product types and locations. */
  unknown: string[];
  /** The kinds of resources that weren't searched, and the access that each takes. */
  unread: string[];
  missingAccess: { plural: string; accessScope: string }[];
  /** How many files the adopted globals have on Accentuate's CDN, and how many owners' values have some. */
  fileCount: number;
  valuesWithFiles: number;
  lastCopy: JobView | null;
  theme: ThemeReport | null;
}

interface LeftOut {
  scope: string;
  name: string;
  detail: string;
  isDoubtful: boolean;
}

const pluralOf = ({ plural }: Scope): string => plural.toLowerCase();
const idOf = ({ scope, name }: LeftOut): string => `${scope}/${name}`;
const filledIn = (scope: string, count: number): string => `Filled in on ${formatOwnerCounts({ [scope]: count })}`;

function leftOutIn(state: ShopState, findings: Findings): LeftOut[] {
  const { scope } = findings;
  const { found, doubtful } = ownHoldings(state, findings);
  return [...found.values()].map(({ name, count, withFiles }) => ({
    ...{ scope, name, isDoubtful: doubtful.has(name) },
    detail: filledIn(scope, count) + (withFiles > 0 ? ", with files on Accentuate's servers" : ""),
  }));
}

function inGroups(fields: LeftOut[]): FieldGroup[] {
  return SCOPES.map(({ name: scope, plural }) => ({
    title: plural,
    fields: fields.filter((field) => field.scope === scope).map(({ name, detail }) => ({ name, detail })),
  })).filter((group) => group.fields.length > 0);
}

async function themeReport(
  admin: Admin,
  state: ShopState,
  check: ThemeCheck,
  open: Pick<LeftOut, "scope" | "name">[],
  all: Findings[],
): Promise<ThemeReport> {
  const edited = await editedMetafields(admin, state);
  const unadopted = Object.fromEntries(
    [...Map.groupBy(open, ({ scope }) => scope)].map(([scope, fields]) => [scope, fields.map(({ name }) => name)]),
  );
  const statusOf = (read: ThemeRead): ReadStatus => {
    if (isAmong(read, unadopted)) return "open";
    if (isAmong(read, edited)) return "edited";
    const isSearched = all.some(({ scope }) => scope === (read.scope ?? scope));
    return read.key.startsWith(`${DEFAULT_NAMESPACE}.`) ? (isSearched ? "empty" : "open") : "foreign";
  };
  const { addresses, resizes, faults } = check;
  const reads = check.reads.map((read) => ({ name: spellRead(read), places: read.places, status: statusOf(read) }));
  return { ...summarizeTheme(check), reads, addresses, resizes, faults };
}

/** A copy doesn't reach what a schedule will put on the store. */
function schedulesWithFiles(state: ShopState): string[] {
  return schedulesOf(state)
    .filter(({ status }) => status !== "ended" && status !== "failed")
    .filter(({ status, endsAt }) => status !== "live" || endsAt !== null)
    .filter(({ edits, owners }) =>
      mentionsHostedFile(JSON.stringify([edits, owners], (key, value: unknown) => (key === "from" ? null : value))),
    )
    .map(({ label }) => label);
}

export async function loadMovingInPage(admin: Admin): Promise<MovingInPage> {
  const state = await loadShopState(admin);
  const { job: search, findings, unread } = await currentSearch(admin, { isForAdoption: false });
  const [check, dismissed] = [await lastThemeCheck(admin.shop), await dismissedFields(admin.shop)];
  const holdings = globalHoldings(state);
  const { reasons } = inferGroup(holdings);
  const shared = [...holdings.found.keys()].map((name) => ({
    name,
    detail: own(reasons, name) ?? "Left out so far. It can still be adopted.",
  }));
  const references = (await foundReferenceFields(admin.shop, search.id))
    .map(({ scope, namespace, name, count }) => ({
      scope,
      name: `${namespace}.${name}`,
      detail: filledIn(scope, count),
      isDoubtful: false,
    }))
    .filter(({ scope, name }) => !referenceKeysIn(state.schema, scope).includes(name));
  const leftOut = [...findings.flatMap((scope) => leftOutIn(state, scope)), ...references];
  const {
    certain = [],
    doubtful = [],
    others = [],
  } = Object.groupBy(leftOut, (field) =>
    !field.isDoubtful ? "certain" : dismissed.has(idOf(field)) ? "others" : "doubtful",
  );
  const all = findings.flatMap(({ scope, found }) => found.map((field) => ({ scope, ...field })));
  const unknown = all.filter(({ scope, name }) => isOfUnknownForm(scope, name));
  const isEdited = ({ scope, name }: (typeof all)[number]): boolean =>
    !isOfUnknownForm(scope, name) && !leftOut.some((field) => field.scope === scope && field.name === name);
  const open = [
    ...certain,
    ...doubtful,
    ...unknown,
    ...shared.map(({ name }) => ({ scope: "shop", name: `globals.${name}` })),
  ];
  const isInUse = ({ name }: Scope): boolean =>
    settingsOfScope(state, name).length > 0 ||
    (check?.reads.some(({ scope, key }) => scope === name && key.startsWith(`${DEFAULT_NAMESPACE}.`)) ?? false);
  const fileCount = filesInGlobals(state).size;
  const valuesWithFiles = all
    .filter(({ withFiles }) => withFiles > 0)
    .filter(isEdited)
    .reduce((sum, { withFiles }) => sum + withFiles, 0);
  const lastCopy = await latestJob(admin.shop, COPY_JOB);
  return {
    readOnly: state.readOnly,
    search,
    verdict: verdictOn({
      ...{ fields: shared.length + certain.length, doubtfulFields: doubtful.length, unknownValues: unknown.length },
      ...{ sharedFiles: fileCount, valuesWithFiles, schedules: schedulesWithFiles(state) },
      theme: check
        ? { filename: check.filename, addresses: check.addresses.length, faults: check.faults.length }
        : null,
      unread: unread.map(pluralOf),
      unreadInUse: unread.filter(isInUse).map(pluralOf),
      partlyRead: findings.filter(({ isPartial }) => isPartial).map(({ scope }) => pluralOf(requireScope(scope))),
    }),
    globals: state.schema.globals.map((global) => summarizeGlobal(state, global)),
    referenceFields: state.schema.referenceFields.map(
      (field) => `${referenceKey(field)} (${findScope(field.scope)?.plural.toLowerCase() ?? field.scope})`,
    ),
    ownFields: SCOPES.map(({ name: scope, plural }) => ({
      scope,
      plural,
      count: recordedFields(state, scope).flatMap(fieldsOf).length,
    })).filter(({ count }) => count > 0),
    remaining: [...(shared.length > 0 ? [{ title: "Shared content", fields: shared }] : []), ...inGroups(certain)],
    doubtful: inGroups(doubtful),
    doubtfulIds: doubtful.map(idOf),
    dismissedIds: others.map(idOf),
    unknown: unknown.map(({ name }) => name),
    unread: unread.map(pluralOf),
    missingAccess: unread.map((scope) => ({ plural: pluralOf(scope), accessScope: scope.accessScope ?? "" })),
    fileCount,
    valuesWithFiles,
    lastCopy: lastCopy && (await viewJob(lastCopy)),
    theme: check && search.status === "done" ? await themeReport(admin, state, check, open, findings) : null,
  };
}
