import { z } from "zod";
import { answerBackup } from "~/features/adoption/backup.server";
import { checkTheme, editedMetafields } from "~/features/adoption/theme-check.server";
import { answerRestore, receiveBackup } from "~/features/transfer/restore-backup.server";
import { ITEM_STATUSES } from "~/model/base/job";
import { accepted } from "~/platform/http/api-responses.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { defineOperation } from "./operation";
import { flag, idInput, startedShape } from "./shapes";

const place = z.object({ file: z.string(), line: z.int() });
const scope = z.string().nullable().describe("Null where the theme doesn't show whose it is");
const themeCheckShape = z.object({
  filename: z.string(),
  checkedAt: z.string(),
  reads: z.array(z.object({ scope, key: z.string(), places: z.array(place) })),
  loops: z.array(place.extend({ scope, keys: z.array(z.string()) })),
  addresses: z.array(place.extend({ address: z.string() })),
  resizes: z.array(place),
  faults: z.array(place.extend({ message: z.string() })),
});
const restoreShape = z.looseObject({
  items: z.record(z.enum(ITEM_STATUSES), z.int()),
  metafields: z.array(
    z.object({ ownerId: z.string(), key: z.string(), status: z.enum(ITEM_STATUSES), message: z.string().nullable() }),
  ),
});

export const ADOPTION_OPERATIONS = [
  defineOperation({
    id: "getBackup",
    method: "GET",
    path: "/backups/{id}",
    summary: "The metafields as they were before an adoption",
    input: idInput,
    answers: { 200: ["The backup", ["application/json"]] },
    run: (admin, { id }) => answerBackup(admin, id),
  }),
  defineOperation({
    id: "createRestore",
    method: "POST",
    path: "/restores",
    summary: "Load the backup that is the body",
    // Strict, because a misspelled `dry_run` must not start a restore.
    input: z.strictObject({ dry_run: flag.describe("Only find the metafields that differ") }),
    body: ["application/json"],
    answers: { 202: ["The job", startedShape] },
    writes: (input) => !input.dry_run,
    run: async (admin, input, { request }) => accepted(await receiveBackup(admin, request, input.dry_run)),
  }),
  defineOperation({
    id: "getRestore",
    method: "GET",
    path: "/restores/{id}",
    summary: "What a restore wrote, or would write",
    input: idInput,
    answers: { 200: ["Its job, with the first 50 metafields that differed", restoreShape] },
    run: (admin, { id }) => answerRestore(admin, id),
  }),
  defineOperation({
    id: "getEditedMetafields",
    method: "GET",
    path: "/edited-metafields",
    summary: "The metafields that the app edits",
    input: z.object({}),
    answers: { 200: ["Their keys, by scope", z.object({ metafields: z.record(z.string(), z.array(z.string())) })] },
    run: async (admin) => ({ metafields: await editedMetafields(admin, await loadShopState(admin)) }),
  }),
  defineOperation({
    id: "setThemeCheck",
    method: "PUT",
    path: "/theme-check",
    summary: "Check the theme whose zip is the body, in place of the last one",
    input: z.object({ filename: z.string().max(255).default("theme.zip") }),
    body: ["application/zip"],
    answers: { 200: ["What the theme reads and loads", themeCheckShape] },
    writes: () => true,
    run: (admin, { filename }, { request }) => checkTheme(admin, request, filename),
  }),
];
