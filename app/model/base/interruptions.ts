import type { JobView } from "./job";

export interface Decision {
  id: string;
  label: string;
  detail?: string;
  /** The first is preselected. */
  options: { value: string; label: string }[];
}

export interface Conversion {
  label: string;
  before: string;
  after: string;
  /** What the value loses, if anything. */
  loss?: string;
}

/** What a change touches, which the merchant must see before it is made. */
export interface Question {
  /** Ties an answer to the change that it was given for. */
  id: string;
  title: string;
  notes: string[];
  decisions: Decision[];
  conversions?: Conversion[];
  confirmLabel: string;
  isDestructive?: boolean;
}

export interface Answer {
  id: string;
  /** By decision, the value of the chosen option. */
  choices: Record<string, string>;
}

/** After either, the same request is sent again: with an answer, or once the job has ended. */
export type Interruption = { status: "question"; question: Question } | { status: "started"; job: JobView };

export class Interrupted extends Error {
  readonly interruption: Interruption;

  constructor(interruption: Interruption) {
    super(interruption.status);
    this.interruption = interruption;
  }
}
