import { z } from "zod";
import { replaceShape, requestOf, startReplace } from "~/features/search/replace.server";
import { rebuildIndex } from "~/features/search/search-actions.server";
import { findShape, searchContent, type SearchRequest } from "~/features/search/search.server";
import { accepted } from "~/platform/http/api-responses.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { defineOperation } from "./operation";
import { flag, paging, startedShape } from "./shapes";

const marks = z.array(z.array(z.int()));

const answerShape = z.object({
  count: z.int().describe("Of matches. A match is one cell, however often it holds the phrase."),
  isCountExact: z.boolean(),
  matches: z.array(
    z.object({
      id: z.string(),
      owner: z.string().nullable().describe("Its id. Null for shared content."),
      handle: z.string().nullable(),
      field: z.string(),
      row: z.string().nullable(),
      locale: z.string().nullable(),
      schedule: z.string().nullable(),
      group: z.string(),
      place: z.string(),
      path: z.string().describe("Where the admin shows it"),
      excerpt: z.string(),
      marks: marks.describe("The start and the end of each occurrence in the excerpt"),
      after: z.string().nullable().optional().describe("In a dry run. Null where it is left alone."),
      afterMarks: marks.optional(),
      problem: z.string().optional().describe("Why it is left alone"),
    }),
  ),
  next: z.string().nullable(),
  checkedAt: z.string().describe("When all owners were last read"),
});
const partialShape = answerShape.extend(startedShape.shape);

/** An answer that may lack matches must not pass for a whole one. */
async function answerSearch(admin: Admin, request: SearchRequest): Promise<object> {
  const answer = await searchContent(admin, request);
  return answer.job
    ? Response.json(answer, { status: 202, headers: { Location: `/api/v1/jobs/${answer.job.id}` } })
    : answer;
}

export const SEARCH_OPERATIONS = [
  defineOperation({
    id: "search",
    method: "GET",
    path: "/search",
    summary: "Find a phrase in labels, shared content, resource fields, translations and schedules",
    input: paging.extend({ q: findShape, matchCase: flag, wholeWords: flag }),
    answers: {
      200: ["A page of matches", answerShape],
      202: ["Those found so far, and the job that builds the index", partialShape],
    },
    run: (admin, { q: text, matchCase, wholeWords, ...page }) =>
      answerSearch(admin, { phrase: { text, matchCase, wholeWords }, ...page }),
  }),
  defineOperation({
    id: "rebuildSearchIndex",
    method: "POST",
    path: "/search/rebuild",
    summary: "Read every owner's texts from Shopify again",
    input: z.object({}),
    answers: { 202: ["The job", startedShape] },
    writes: () => true,
    run: async (admin) => accepted(await rebuildIndex(admin)),
  }),
  defineOperation({
    id: "replace",
    method: "POST",
    path: "/replace",
    summary: "Replace a phrase everywhere, as one change",
    // Strict, because a misspelled `dry_run` must not replace anything.
    input: z.strictObject({ ...paging.shape, dry_run: flag.describe("Only preview") }),
    body: replaceShape.strict(),
    answers: {
      200: ["The dry run: a page of matches, each with its `after`", answerShape],
      202: ["The job. For a dry run it is the one that builds the index.", z.union([partialShape, startedShape])],
    },
    writes: (input) => !input.dry_run,
    async run(admin, { dry_run: isPreview, ...page }, { body }) {
      if (!isPreview) return accepted(await startReplace(admin, body));
      return answerSearch(admin, { phrase: requestOf(body).phrase, replacement: body.replace, ...page });
    },
  }),
];
