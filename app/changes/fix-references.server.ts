import { z } from "zod";
import { loadWritableState, withEditLock } from "~/globals/edit-shop.server";
import { startJob } from "~/jobs/jobs.server";
import { InvalidInput } from "~/model/errors";
import type { JobView } from "~/model/job";
import { parseJson } from "~/model/json";
import { targetName } from "~/model/references";
import { parseReference } from "~/model/resolve";
import type { Admin } from "~/shopify/gateway.server";
import { MALFORMED } from "~/usage/tokens";
import { brokenTokens } from "~/usage/usage-pages.server";
import { UsageIndex } from "~/usage/usage-queries.server";
import type { Change } from "./change-job.server";
import { choicesInsteadOf, decisionsFor, destinationOf } from "./orphans.server";
import { answerShape, requireAnswer } from "./questions.server";

/** Without a token, all broken references. */
export const fixReferencesShape = z.object({ token: z.string().optional(), answer: answerShape });

export function fixReferences(admin: Admin, { token, answer }: z.infer<typeof fixReferencesShape>): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    const [state, index] = [await loadWritableState(admin), await UsageIndex.load(admin.shop)];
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
    const entries = Object.fromEntries(tokens.map((broken) => [broken, destinationOf(choose("references"))]));
    return startJob(admin, "fix", title, { rewrite: { entries, names: {} }, clearsMalformed } satisfies Change);
  });
}
