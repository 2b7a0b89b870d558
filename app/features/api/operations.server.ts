import { z } from "zod";
import { answerAnyJob } from "~/features/transfer/import-answers.server";
import { answerBrokenReferences, answerUsage } from "~/features/where-used/usage-api.server";
import { ADOPTION_OPERATIONS } from "./adoption-operations.server";
import { CHANGE_OPERATIONS } from "./change-operations.server";
import { FIELD_OPERATIONS } from "./field-operations.server";
import { GLOBAL_OPERATIONS } from "./global-operations.server";
import { GRAPHQL_OPERATIONS } from "./graphql-operations.server";
import { MIRROR_OPERATIONS } from "./mirror-operations.server";
import { defineOperation, type Operation } from "./operation";
import { RATING_OPERATIONS } from "./rating-operations.server";
import { REFERENCE_OPERATIONS } from "./reference-operations.server";
import { RULE_OPERATIONS } from "./rule-operations.server";
import { SCHEDULE_OPERATIONS } from "./schedule-operations.server";
import { SEARCH_OPERATIONS } from "./search-operations.server";
import { idInput, jobShape, ownersShape, paging } from "./shapes";
import { TRANSFER_OPERATIONS } from "./transfer-operations.server";
import { VALUE_OPERATIONS } from "./value-operations.server";
import { WEBHOOK_OPERATIONS } from "./webhook-operations.server";

export const OPERATIONS: Operation[] = [
  ...GLOBAL_OPERATIONS,
  ...REFERENCE_OPERATIONS,
  ...FIELD_OPERATIONS,
  ...VALUE_OPERATIONS,
  ...RULE_OPERATIONS,
  ...SCHEDULE_OPERATIONS,
  ...CHANGE_OPERATIONS,
  ...TRANSFER_OPERATIONS,
  ...SEARCH_OPERATIONS,
  ...MIRROR_OPERATIONS,
  ...RATING_OPERATIONS,
  ...WEBHOOK_OPERATIONS,
  ...GRAPHQL_OPERATIONS,
  defineOperation({
    id: "getUsage",
    method: "GET",
    path: "/usage/{name}",
    summary: "What points at a field or section",
    input: paging.extend({ name: z.string(), row: z.string().optional().describe("A row's key") }),
    answers: { 200: ["A page of owners", ownersShape] },
    run: answerUsage,
  }),
  defineOperation({
    id: "getBrokenReferences",
    method: "GET",
    path: "/broken-references",
    summary: "Owners of a reference whose target is gone",
    input: paging,
    answers: { 200: ["A page of owners", ownersShape] },
    run: answerBrokenReferences,
  }),
  defineOperation({
    id: "getJob",
    method: "GET",
    path: "/jobs/{id}",
    summary: "A job's progress and errors",
    input: idInput,
    answers: { 200: ["The job", jobShape] },
    run: (admin, { id }) => answerAnyJob(admin, id),
  }),
  ...ADOPTION_OPERATIONS,
];
