import type { FieldErrors } from "~/model/errors";
import type { Json } from "~/model/json";
import type { Syntax } from "~/model/metafield";

/** Why an input can't be taken, in words that say how to mend it. */
export class Invalid {
  readonly message: string;

  constructor(message: string) {
    this.message = message;
  }
}

/** A field's validation settings, as the merchant typed them. */
export interface Rules {
  min?: string;
  max?: string;
  choices?: string[];
}

export interface RuleInput {
  key: keyof Rules;
  label: string;
  kind: "number" | "date" | "lines";
  helpText?: string;
}

export interface StoredForm<Value> {
  /** The metafield type for a value that stands alone. Lists and columns are always JSON. */
  metafieldType: string;
  /** Null stores nothing. */
  write(value: Value): Json;
  /** What nothing stored means, where it isn't "empty". */
  absent?: Value;
}

export interface LiquidSource {
  /** The variable that holds the value, as Liquid gives it for `metafieldType`. */
  value: string;
  syntax: Syntax;
  metafield: string;
  metafieldType: string;
}

/**
 * `Value` is the canonical form, which is also what the type's input edits. Methods are declared as methods so that
 * the registry can hold every type as `FieldType<Json>`; a type is only ever handed values that it produced.
 */
export interface FieldType<Value extends Json = Json> {
  label: string;
  /** Checks the shape of what was typed and makes it canonical. Null is empty. */
  parse(input: Json): Value | Invalid | null;
  /** Reads what is stored, in either syntax, where that takes more than `parse`. */
  read?(stored: Json): Value | Invalid | null;
  stored: Record<Syntax, StoredForm<Value>>;
  rules?: {
    inputs: RuleInput[];
    /** Faults in the rules themselves, by rule key. */
    validate(rules: Rules): FieldErrors;
    check(value: Value, rules: Rules): string | undefined;
  };
  toPublic(value: Value): Json;
  /** Liquid that prints a value that isn't empty, escaped. Without it, the value is printed as text. */
  liquid?(source: LiquidSource): string[];
  /** One line of plain text, for lists, search and conflicts. */
  summarize(value: Value): string;
}
