import { z } from "zod";
import { CHANGE_JOB } from "~/features/content/changes/edit-job.server";
import { choicesInsteadOf, decisionsFor, destinationOf } from "~/features/content/changes/orphans.server";
import { brokenTokens } from "~/features/where-used/usage-pages.server";
import { answerShape } from "~/model/base/answer-shape";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { parseJson } from "~/model/base/json";
import { parseReference } from "~/model/content/public/resolve";
import { targetName } from "~/model/content/references/references";
import { startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { MALFORMED } from "~/projections/usage/tokens";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { requireAnswer } from "~/store/questions.server";

/** Without a token, all broken references. */
export const fixReferencesShape = z.object({ token: z.string().optional(), answer: answerShape });

export const FIX_JOB: typeof CHANGE_JOB = { ...CHANGE_JOB, name: "fix" };

export function fixReferences(admin: Admin, { token, answer }: z.infer<typeof fixReferencesShape>): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    const state = await loadWritableState(admin);
    const index = await UsageIndex.load(admin.shop);
    const clearsMalformed = token === MALFORMED;
    const tokens = clearsMalformed
      ? [MALFORMED]
      : brokenTokens(state, index).filter((broken) => broken === (token ?? broken));
    if (!index.isUsed(tokens)) throw new InvalidInput({ "": "There is nothing left to fix here. Reload the page." });
    const reference = parseReference(parseJson(token ?? ""));
    const choices = reference ? choicesInsteadOf(state, targetName(reference)) : [];
    const label = clearsMalformed ? "Malformed references" : "Broken references";
    const title = `Fix ${label.toLowerCase()}`;
    const decisions = await decisionsFor(admin, index, [{ id: "references", label, tokens, choices }]);
    const choose = requireAnswer(
      tokens,
      { title, notes: ["You can undo this afterwards."], decisions, confirmLabel: "Fix" },
      answer,
    );
    const rewrites = Object.fromEntries(tokens.map((broken) => [broken, destinationOf(choose("references"))]));
    return startJob(admin, FIX_JOB, title, { edits: [], rewrite: { entries: rewrites, names: {} }, clearsMalformed });
  });
}
