import { approveWork, tryWork, workOf } from "~/features/content/changes/work.server";
import type { JobView } from "~/model/base/job";
import { changeCount, type CodePage } from "~/model/base/transfer";
import { versionOf } from "~/model/base/version.server";
import { requireWritable, type ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import type { Job } from "~/platform/jobs/job.server";
import { draftJob, requeueJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { withEditLock } from "~/store/edit-lock.server";
import {
  allDatasets,
  AUTO,
  DEFINITIONS,
  hasTranslations,
  openDataset,
  REVIEWS,
  scopesSuggestedBy,
  SETUP,
} from "./datasets.server";
import { withAllowances } from "./definitions/run-push.server";
import { receivePush } from "./definitions/receive-push.server";
import { detectTarget, requireOwnSheet } from "./detect-target.server";
import { withSamples, type OpenSheet, type Sample } from "./files/open-sheet.server";
import { withReceivedFile, type ReceivedFile } from "~/platform/http/receive-file.server";
import { IMPORT_JOB, importCheckpointOf, PREVIEW_JOB } from "./import-jobs.server";
import type { Dataset, ImportChoices, ImportInput } from "./planning/dataset";
import { metafieldHeading } from "./planning/headings";
import { languageFinder } from "./planning/languages";
import { qualifierOf } from "./planning/qualifiers";
import { reviewsSheet } from "./reviews/reviews-sheet.server";
import { storeSetup } from "./setup/read-setup.server";
import { storeSheet, type FileFacts } from "./store-sheet.server";
import { valuesSheet } from "./values/values-sheet.server";

export interface ImportRequest extends ImportChoices {
  isPreview: boolean;
  filename?: string;
  sheet?: string;
  encoding?: CodePage;
}

interface FoundTarget extends Pick<Dataset, "label" | "canReplace"> {
  target: string;
  store: (owner: Job["items"]) => Promise<FileFacts>;
}

const PREVIEW_BINDS_FOR_MS = 60 * 60 * 1000;

/**
 * The preview that a run of the same file follows, so that the run does what was shown and no more.
 * One that showed no changes can't be what is being run, and neither can one from before another import.
 */
async function previewBefore(shop: string, fingerprint: string): Promise<{ id: string; input: string } | undefined> {
  const recent = { shop, createdAt: { gt: new Date(Date.now() - PREVIEW_BINDS_FOR_MS) } };
  const latest = await db.job.findFirst({
    where: {
      ...recent,
      OR: [{ kind: "import" }, { kind: "preview", status: "done", input: { contains: fingerprint } }],
    },
    orderBy: { createdAt: "desc" },
  });
  const { preview } = latest ? importCheckpointOf(latest) : {};
  return latest?.kind === "preview" && preview && changeCount(preview) > 0 ? latest : undefined;
}

/** What the first rows have in a column of languages that the target itself has no use for. */
function languagesIn({ reading, header }: OpenSheet, samples: Sample[]): string[] {
  const column = header.headings.findIndex(
    (heading, index) => !header.columns[index] && !metafieldHeading(heading) && qualifierOf(heading) === "language",
  );
  const rows = column < 0 ? [] : (samples.find((sample) => sample.reading === reading)?.rows ?? []);
  return rows
    .filter(({ number, texts }) => number > header.number && texts.length > 1)
    .map(({ texts }) => texts[column] ?? "");
}

/** With `mayOffer`, a sheet of owners none of whose columns is a field yet is taken too. */
async function tellTarget(
  admin: Admin,
  state: ShopState,
  datasets: Map<string, Dataset>,
  samples: Sample[],
  mayOffer: boolean,
): Promise<string> {
  const contexts = await scopesSuggestedBy(admin, state, samples);
  const sheets = (isStrict: boolean): [string, Dataset][] =>
    contexts.map((context) => [`values:${context.scope.name}`, valuesSheet(admin, context, { isStrict })]);
  // Reviews are recognised also where they are off, since opening their sheet then says so.
  const all = new Map([...datasets, ...sheets(true), [REVIEWS, reviewsSheet(admin, { isGuessing: true })]]);
  return detectTarget(all, samples, new Map(mayOffer ? sheets(false) : []));
}

/** Gives `work` what the file is for, and a way to keep its content for the job. */
async function withTarget<Result>(
  admin: Admin,
  state: ShopState,
  file: ReceivedFile,
  { target: named, sheet, encoding, locale, isPreview, newFields }: ImportRequest,
  work: (found: FoundTarget) => Promise<Result>,
): Promise<Result> {
  const { locales } = await loadShopDetails(admin);
  const hints = { sheet, encoding, locales: locales.map(({ locale }) => locale) };
  // Whatever its encoding, JSON has a brace after its byte-order mark.
  const isJson = /^[\s\0\xef\xbb\xbf\xfe\xff]*\{/.test(file.head.toString("latin1"));
  if (named === SETUP || (named === AUTO && isJson))
    return work({
      target: SETUP,
      label: "a set-up",
      canReplace: true,
      async store(owner) {
        return {
          readAs: await storeSetup(file, hints, owner),
          columns: [],
          headings: [],
          ignoredColumns: [],
          notes: [],
        };
      },
    });
  return withSamples(file, hints, async (samples) => {
    const datasets = await allDatasets(admin, state);
    const target =
      named === AUTO ? await tellTarget(admin, state, datasets, samples, isPreview || newFields !== undefined) : named;
    // Opening it by name also checks that the caller may reach it.
    const asked = await openDataset(admin, state, target, { locale });
    const found = await requireOwnSheet(target, asked, datasets, samples);
    const findLanguage = languageFinder(locales);
    const isPrimary = (language: string): boolean => findLanguage(language) === locales[0];
    const languages = locale === undefined && hasTranslations(target) ? languagesIn(found, samples) : [];
    // Among originals, a row in another language is refused instead, and can be imported with the refused rows.
    const isTranslated = languages.length > 0 && !languages.some((language) => language === "" || isPrimary(language));
    const dataset = isTranslated ? await openDataset(admin, state, target, { isTranslated }) : asked;
    const opened = { ...found, header: { ...found.header, columns: dataset.columnsIn(found.header.headings) } };
    const store: FoundTarget["store"] = async (owner) => ({
      ...(await storeSheet(opened, dataset, owner, isPrimary)),
      isTranslated,
    });
    return work({ ...dataset, target, store });
  });
}

/** Reads the request's file, and starts the job that previews or imports it. */
export async function receiveImport(admin: Admin, request: Request, wanted: ImportRequest): Promise<JobView> {
  const { isPreview, filename, sheet, encoding, ...choices } = wanted;
  const state = await loadShopState(admin);
  requireWritable(state);
  // A target that doesn't exist is refused before the file is received.
  if (![SETUP, DEFINITIONS, AUTO].includes(choices.target)) await openDataset(admin, state, choices.target, choices);
  const start = (id: string, input: ImportInput): Promise<JobView> =>
    isPreview
      ? requeueJob(admin, { id, from: PREVIEW_JOB }, PREVIEW_JOB, input)
      : withEditLock(admin.shop, () =>
          requeueJob(withAllowances(admin, input), { id, from: PREVIEW_JOB }, IMPORT_JOB, input),
        );
  if (choices.target === DEFINITIONS) {
    const id = await receivePush(admin, request, PREVIEW_JOB, filename);
    const facts = { readAs: "JSON", columns: [], headings: [], ignoredColumns: [], notes: [] };
    return start(id, { ...choices, ...facts, fingerprint: id, isBarredFromCustomers: admin.isBarredFromCustomers });
  }

  return withReceivedFile(request, async (file) => {
    const fingerprint = versionOf([file.hash, choices, sheet, encoding]);
    const previewed = isPreview ? undefined : await previewBefore(admin.shop, fingerprint);
    const work = previewed && (await workOf({ shop: admin.shop, jobId: previewed.id }).first());
    if (work) approveWork(admin, await tryWork(admin, state, work));
    if (previewed) return start(previewed.id, JSON.parse(previewed.input) as ImportInput);

    return withTarget(admin, state, file, wanted, async ({ target, label, canReplace, store }) => {
      const title = `Import ${label}${filename ? ` from ${filename}` : ""}`;
      const owner = { shop: admin.shop, jobId: await draftJob(admin, PREVIEW_JOB, title) };
      try {
        const facts = await store(owner);
        if (choices.mode === "replace" && !canReplace)
          facts.notes.push("Replacing applies only to a section's rows. What this sheet doesn't name stays as it is.");
        return await start(owner.jobId, { ...choices, ...facts, target, fingerprint });
      } catch (error) {
        await db.job.deleteMany({ where: { shop: admin.shop, id: owner.jobId, kind: "preview" } });
        throw error;
      }
    });
  });
}
