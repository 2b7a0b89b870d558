import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { Interrupted, type Question } from "~/model/base/interruptions";
import { own } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";
import { mayReach } from "~/platform/shopify/access.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { summarizeOwners } from "~/platform/shopify/owner-queries.server";
import { scopeOfId } from "~/platform/shopify/scopes.server";
import { spellTally, totalOf, type UsageIndex } from "~/projections/usage/usage-queries.server";

export const answerShape = z.object({ id: z.string(), choices: z.record(z.string(), z.string()) }).optional();
export type GivenAnswer = z.infer<typeof answerShape>;

export type Choose = (decision: string) => string | undefined;

const MAX_NAMED = 3;

/** Asks, unless `answer` is for this very change and these options. Gives the choice made for a decision. */
export function requireAnswer(change: unknown, question: Omit<Question, "id">, answer: GivenAnswer): Choose {
  const id = versionOf([
    change,
    question.conversions,
    question.decisions.map((decision) => [decision.id, decision.options]),
  ]);
  if (answer?.id !== id) throw new Interrupted({ status: "question", question: { id, ...question } });
  const open = question.decisions.find(
    (decision) => !decision.options.some(({ value }) => value === own(answer.choices, decision.id)),
  );
  if (open) throw new InvalidInput({ "": `Choose one of the options for “${open.label}”.` });
  return (decision) =>
    question.decisions.some((asked) => asked.id === decision) ? answer.choices[decision] : undefined;
}

/** Such as "12 products (Green tea, Earl Grey, Sencha and 9 more)". */
export async function spellReach(admin: Admin, index: UsageIndex, tokens: string[]): Promise<string> {
  const tally = await index.tally(tokens);
  // What a job says is stored, and customers' names never are.
  const mayName = (id: string): boolean =>
    mayReach({ ...admin, ...(admin.jobId && { isBarredFromCustomers: true }) }, scopeOfId(id));
  const titles = (await summarizeOwners(admin, (await index.ownerIds(tokens, MAX_NAMED)).filter(mayName))).map(
    ({ title }) => title,
  );
  const more = totalOf(tally) - titles.length;
  const named = `${titles.join(", ")}${more > 0 ? ` and ${more.toLocaleString("en")} more` : ""}`;
  return titles.length > 0 ? `${spellTally(tally)} (${named})` : spellTally(tally);
}
