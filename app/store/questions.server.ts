import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { Interrupted, type Question } from "~/model/base/interruptions";
import { own } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";

export const answerShape = z.object({ id: z.string(), choices: z.record(z.string(), z.string()) }).optional();
export type GivenAnswer = z.infer<typeof answerShape>;

export type Choose = (decision: string) => string | undefined;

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
