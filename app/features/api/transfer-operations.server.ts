import { z } from "zod";
import { DEFINITIONS, isJsonTarget } from "~/features/transfer/datasets.server";
import { answerExport, answerExportedFile } from "~/features/transfer/exports.server";
import { MEDIA_TYPES } from "~/features/transfer/files/write-sheet.server";
import { answerPreview, answerRefusedRows, answerWhenPreviewed } from "~/features/transfer/import-answers.server";
import { receiveImport } from "~/features/transfer/receive-import.server";
import { runPreviewed } from "~/features/transfer/run-import.server";
import { InvalidInput } from "~/model/base/errors";
import { CODE_PAGES, SHEET_FORMATS, type CodePage } from "~/model/base/transfer";
import { localeShape } from "~/model/content/translations/translations";
import { accepted } from "~/platform/http/api-responses.server";
import { defineOperation } from "./operation";
import { flag, idInput, inUse, previewShape, startedShape } from "./shapes";

const FILES = Object.values(MEDIA_TYPES).map((type) => type.replace(/;.*/, ""));
const target = z
  .string(
    "Say what the file holds: globals, section:<name>, values:<scope>, references:<scope>, metaobject:<type>, reviews, translations or setup.",
  )
  .max(300)
  .describe(
    "`globals`, `section:<name>`, `values:<scope>`, `references:<scope>`, `metaobject:<type>`, `reviews`, `translations`, `setup` or `definitions`",
  );

const locale = z
  .preprocess((code) => (typeof code === "string" ? code.replaceAll("_", "-") : code), localeShape)
  .optional()
  .describe("The language, for a sheet of translations");

// Strict, because a misspelled `dry_run` must not start an import.
const importInput = z.strictObject({
  target: target.describe(`${target.description ?? ""}. With \`auto\`, it is told from the file.`),
  dry_run: flag.describe("Only preview"),
  async: flag.describe("Answer a dry run with its job at once"),
  mode: z.enum(["merge", "replace"]).default("merge").describe("`replace` also deletes and reorders a section's rows"),
  in_use: inUse,
  create_fields: flag.describe("In a sheet of values, make a private field of each column that is offered as one"),
  allow_loss: flag.describe("A definitions file may delete values, references and rules"),
  allow_public: flag.describe("A definitions file may make private content public"),
  locale,
  filename: z.string().max(255).optional().describe("For the job's title"),
  sheet: z.string().max(255).optional().describe("Which of a workbook's sheets"),
  encoding: z
    .enum(Object.keys(CODE_PAGES) as CodePage[])
    .optional()
    .describe("For text that is neither UTF-8 nor UTF-16"),
  decimal_mark: z.enum(["dot", "comma"]).optional(),
  date_order: z.enum(["dmy", "mdy"]).optional(),
});

export const TRANSFER_OPERATIONS = [
  defineOperation({
    id: "createImport",
    method: "POST",
    path: "/imports",
    summary: "Preview or import the file that is the body",
    input: importInput,
    body: FILES,
    answers: { 200: ["The dry run. `Location` is its address.", previewShape], 202: ["The job", startedShape] },
    writes: (input) => !input.dry_run,
    async run(admin, input, { request }) {
      const {
        dry_run: isPreview,
        async: isAsync,
        in_use,
        create_fields,
        decimal_mark,
        date_order,
        allow_loss,
        allow_public,
        ...others
      } = input;
      const choices = {
        inUse: in_use,
        decimalMark: decimal_mark,
        dateOrder: date_order,
        ...(create_fields && { newFields: "all" as const }),
        ...(allow_loss && { allowsLoss: true }),
        ...(allow_public && { allowsPublic: true }),
      };
      if ((allow_loss || allow_public) && input.target !== DEFINITIONS)
        throw new InvalidInput({
          [allow_loss ? "allow_loss" : "allow_public"]: "Only the target definitions takes this.",
        });
      const job = await receiveImport(admin, request, { ...others, ...choices, isPreview });
      return isPreview && !isAsync ? answerWhenPreviewed(admin, job) : accepted(job);
    },
  }),
  defineOperation({
    id: "getImport",
    method: "GET",
    path: "/imports/{id}",
    summary: "The changes and errors of a preview or an import",
    input: idInput,
    answers: { 200: ["The same as a dry run gives", previewShape] },
    run: (admin, { id }) => answerPreview(admin, id),
  }),
  defineOperation({
    id: "runImport",
    method: "POST",
    path: "/imports/{id}/run",
    summary: "Make the changes that a preview showed",
    input: idInput,
    answers: { 202: ["The job, which has the preview's id", startedShape] },
    writes: () => true,
    run: async (admin, { id }) => accepted(await runPreviewed(admin, id)),
  }),
  defineOperation({
    id: "getRefusedRows",
    method: "GET",
    path: "/imports/{id}/refused",
    summary: "The rows that weren't imported, each with the reason",
    input: idInput.extend({ format: z.enum(SHEET_FORMATS).default("csv") }),
    answers: { 200: ["A sheet to mend and import", FILES] },
    run: (admin, { id, format }) => answerRefusedRows(admin, id, format),
  }),
  defineOperation({
    id: "createExport",
    method: "GET",
    path: "/exports",
    summary: "Export a sheet or the whole set-up",
    input: z.object({
      target,
      format: z
        .enum([...SHEET_FORMATS, "json"])
        .optional()
        .describe("By default `csv`, or `json` for a set-up or the definitions"),
      locale,
      missing: flag.describe("Whether a sheet of translations holds only what is missing or outdated"),
      references: flag.describe("Whether a set-up holds the references too"),
    }),
    answers: { 200: ["The file", FILES], 202: ["The job that makes a large file", startedShape] },
    run: (admin, input) =>
      answerExport(admin, {
        target: input.target,
        format: input.format ?? (isJsonTarget(input.target) ? "json" : "csv"),
        withReferences: input.references,
        locale: input.locale,
        isOnlyOpen: input.missing,
      }),
  }),
  defineOperation({
    id: "getExport",
    method: "GET",
    path: "/exports/{id}",
    summary: "The file that an export's job made",
    input: idInput,
    answers: { 200: ["The file", FILES] },
    run: (admin, { id }) => answerExportedFile(admin, id),
  }),
];
