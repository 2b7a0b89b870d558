import { setImmediate as nextTurn } from "node:timers/promises";
import { Refusal, unreadable } from "~/model/base/errors";
import { chooseSheet, findHeader, unrecognised, type OpenSheet, type Sample } from "./files/open-sheet.server";
import { fold } from "./files/sheet";
import type { Dataset, Evidence } from "./planning/dataset";

/** A target whose header a reading has. */
interface Fit extends Evidence {
  target: string;
  dataset: Dataset;
  sample: Sample;
  /** The positions of the headings that it knows. */
  known: Set<number>;
}

function fitOf(target: string, dataset: Dataset, sample: Sample): Fit | undefined {
  const header = findHeader(sample, dataset);
  if (!header) return undefined;
  const { headings, columns } = header;
  const rows = sample.rows.filter(({ number }) => number > header.number).map(({ texts }) => texts);
  const cellsIn = (column: string): string[] => rows.flatMap((texts) => texts[columns.indexOf(column)] || []);
  const known = new Set(columns.flatMap((column, index) => (column ? index : [])));
  const evidence = dataset.examine({ headings, columns, rows, isWhole: sample.isWhole, cellsIn });
  return { target, dataset, sample, known, ...evidence };
}

async function fitsOf(datasets: Map<string, Dataset>, samples: Sample[]): Promise<Fit[]> {
  const fits: (Fit | undefined)[] = [];
  for (const [target, dataset] of datasets) {
    for (const sample of samples) fits.push(fitOf(target, dataset, sample));
    // A shop may have hundreds of targets.
    await nextTurn();
  }
  return fits.filter((fit) => fit !== undefined);
}

/** A workbook's sheets may each be for another target. A text file's readings are all of one sheet. */
const areOfOneSheet = (a: Fit, b: Fit): boolean => a.sample.reading.name === b.sample.reading.name;

/** Every section's fields are among the global fields too, so a sheet may fit both and mean the same. */
const isWithin = (section: Fit, fit: Fit): boolean => fit.target === "globals" && section.target.startsWith("section:");

/** Whether a sheet is plainly `rival`'s: by its rows, or because `rival` knows all of `fit`'s headings and more. */
function beats(rival: Fit, fit: Fit): boolean {
  if (rival.objection || rival.target === fit.target || !areOfOneSheet(rival, fit) || fit.isOwn) return false;
  if (rival.request && fit.known.isSupersetOf(rival.known)) return false;
  const knowsAll = rival.known.isSupersetOf(fit.known);
  return rival.known.size > fit.known.size ? knowsAll || rival.isOwn === true : knowsAll && rival.isOwn === true;
}

function isLikelier(rival: Fit, fit: Fit): boolean {
  if (fit.isOwn || !areOfOneSheet(rival, fit)) return false;
  if (fit.request && !rival.request && rival.known.isSupersetOf(fit.known)) return true;
  return (
    beats(rival, fit) ||
    rival.known.size >= 2 * fit.known.size ||
    (isWithin(rival, fit) && rival.known.isSupersetOf(fit.known))
  );
}

/** The targets that a file could be for, the likeliest first. */
function likeliest(all: Fit[]): Fit[] {
  const possible = all.filter(({ objection }) => !objection);
  const fits = possible.filter(
    (fit) => !possible.some((rival) => rival.dataset.widens === fit.target && areOfOneSheet(rival, fit)),
  );
  const left = fits.filter((fit) => !fits.some((rival) => isLikelier(rival, fit)));
  const isNamed = ({ dataset, sample }: Fit): boolean =>
    dataset.sheetNames.map(fold).includes(fold(sample.reading.name ?? ""));
  const best = left
    .filter((fit) => isNamed(fit) || !left.some((rival) => areOfOneSheet(rival, fit) && isNamed(rival)))
    .toSorted((a, b) => b.known.size - a.known.size);
  return [...Map.groupBy(best, ({ target }) => target).values()].flatMap((alike) => alike.slice(0, 1));
}

const describe = (fits: Fit[]): string => fits.map(({ dataset }) => dataset.label).join(" or ");

function refusal(code: string, message: string, fits: Fit[]): Refusal {
  return new Refusal(
    422,
    code,
    message,
    "target",
    fits.map(({ target }) => target),
  );
}

function requireComplete(fits: Fit[]): void {
  const request = fits[0]?.request;
  if (request && fits.every((fit) => fit.request)) throw unreadable(request);
}

/** The one target that a file fits. Failing that, it is the first of `lastResorts` that takes it. */
export async function detectTarget(
  datasets: Map<string, Dataset>,
  samples: Sample[],
  lastResorts = new Map<string, Dataset>(),
): Promise<string> {
  const fits = await fitsOf(datasets, samples);
  const found = likeliest(fits);
  requireComplete(found);
  if (found.length === 0)
    found.push(
      ...likeliest(await fitsOf(lastResorts, samples))
        .filter(({ request }) => !request)
        .slice(0, 1),
    );
  if (found.length > 1)
    throw refusal("ambiguous_target", `This file could be for ${describe(found)}. Choose one.`, found);
  if (found[0]) return found[0].target;
  const objection = fits.find((fit) => fit.objection)?.objection;
  const cause = objection
    ? `This is ${objection}, but it has no column that can be imported.`
    : "The headings in this file fit no section or field in this store.";
  throw unrecognised(samples, `${cause} Export a sheet to see the headings to use.`);
}

/** Finds the sheet for the target that was named, and refuses one that is plainly another's. */
export async function requireOwnSheet(
  target: string,
  dataset: Dataset,
  datasets: Map<string, Dataset>,
  samples: Sample[],
): Promise<OpenSheet> {
  const rivals = [...datasets].filter(([other, { widens }]) => other !== dataset.widens && widens !== target);
  const fits = await fitsOf(new Map([...rivals, [target, dataset]]), samples);
  const own = fits.filter((fit) => fit.target === target);
  requireComplete(own);
  const foreign = own.filter(
    (fit) => fit.objection !== undefined || fits.some((rival) => beats(rival, fit) && !isWithin(rival, fit)),
  );
  const left = samples.filter(({ reading }) => !foreign.some(({ sample }) => sample.reading.name === reading.name));
  if (own.some(({ sample }) => left.includes(sample))) return chooseSheet(left, dataset);

  const others = likeliest(fits.filter((fit) => fit.target !== target));
  if (foreign.length > 0) requireComplete(others);
  const objection = foreign.find((fit) => fit.objection)?.objection;
  // One heading that another target knows is too little to go by.
  if (others.some(({ known }) => known.size > 1 || foreign.length > 0))
    throw refusal("unreadable_file", `This file is for ${describe(others)}, not for ${dataset.label}.`, others);
  if (objection) throw unreadable(`This is ${objection}, so it can't be imported as ${dataset.label}.`, "target");
  return chooseSheet(samples, dataset);
}
