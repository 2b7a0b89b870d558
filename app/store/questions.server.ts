import { z } from "zod";
import type { answerShape } from "~/model/base/answer-shape";
import { InvalidInput } from "~/model/base/errors";
import { Interrupted, type Question } from "~/model/base/interruptions";
import { own } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";

export type GivenAnswer = z.infer<typeof answerShape>;

export type Choose = (decision: string) => string | undefined;

// One action may ask twice. A question's id then starts with those of the confirmations that came before it.
const SEPARATOR = " ";

function ask(id: string, question: Omit<Question, "id">, answer: GivenAnswer): never {
  const confirmed = answer?.id.split(SEPARATOR).filter((part) => part.startsWith("!")) ?? [];
  throw new Interrupted({ status: "question", question: { ...question, id: [...confirmed, id].join(SEPARATOR) } });
}

/** For a question without choices, whose answer holds while later ones are asked. */
export function requireConfirmation(change: unknown, question: Omit<Question, "id">, answer: GivenAnswer): void {
  const id = `!${versionOf([change, question.conversions])}`;
  if (!answer?.id.split(SEPARATOR).includes(id)) ask(id, question, answer);
}

/** Asks, unless `answer` is for this very change and these options. Gives the choice made for a decision. */
export function requireAnswer(change: unknown, question: Omit<Question, "id">, answer: GivenAnswer): Choose {
  const id = versionOf([
    change,
    question.conversions,
    question.decisions.map((decision) => [decision.id, decision.options]),
  ]);
  if (answer?.id.split(SEPARATOR).at(-1) !== id) ask(id, question, answer);
  const open = question.decisions.find(
    (decision) => !decision.options.some(({ value }) => value === own(answer.choices, decision.id)),
  );
  if (open) throw new InvalidInput({ "": `Choose one of the options for “${open.label}”.` });
  return (decision) =>
    question.decisions.some((asked) => asked.id === decision) ? answer.choices[decision] : undefined;
}
