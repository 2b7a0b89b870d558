import { printParseErrorCode, visit } from "jsonc-parser";
import type { Json } from "~/model/base/json";
import { Invalid, type FieldType } from "../contracts/contract";
import { storedAsJson } from "../shared/json-form";
import { fromText } from "../shared/text-value";

const MAX_DEPTH = 50;
const MAX_EXACT_DIGITS = 15;

class Fault extends Error {}

/** Browsers word JSON errors differently and some give no position, so the text is scanned here. */
function readinessError(text: string): string | undefined {
  let depth = 0;
  const fail = (message: string, line: number, column: number): never => {
    throw new Fault(`Line ${line + 1}, column ${column + 1}: ${message}.`);
  };
  const enter = (_offset: number, _length: number, line: number, column: number): undefined =>
    (depth += 1) > MAX_DEPTH ? fail(`nest at most ${MAX_DEPTH} levels`, line, column) : undefined;
  const leave = (): void => void (depth -= 1);
  try {
    visit(
      text,
      {
        ...{ onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave },
        onError: (code, _offset, _length, line, column) =>
          fail(
            printParseErrorCode(code)
              .replaceAll(/\B[A-Z]/g, " $&")
              .toLowerCase(),
            line,
            column,
          ),
        onLiteralValue: (value, offset, length, line, column) => {
          const written = text.slice(offset, offset + length);
          const digits = written.replaceAll(/e.*|\D/gi, "").replaceAll(/^0+|0+$/g, "");
          const isAltered =
            typeof value === "number" &&
            (!Number.isFinite(value) || (digits.length > MAX_EXACT_DIGITS && String(value) !== written));
          if (isAltered) fail("this number would lose digits; put it in quotes", line, column);
        },
      },
      { disallowComments: true },
    );
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error.message;
    throw error;
  }
}

const parse = fromText((text) => {
  const fault = readinessError(text);
  if (fault) return new Invalid(fault);
  const content = JSON.parse(text) as Json;
  return content === null || content === "" ? null : JSON.stringify(content, null, 2);
});

/** The value is the text, laid out for editing. */
export const json: FieldType<string> = {
  label: "JSON",
  graphql: { type: "JSON", from: (value) => JSON.parse(value) as Json },
  parse,
  read: (stored) => parse(JSON.stringify(stored)),
  stored: storedAsJson("json", (value) => JSON.parse(value) as Json),
  toPublic: (value) => JSON.parse(value) as Json,
  summarize: (value) => JSON.stringify(JSON.parse(value)),
  liquid: ({ value }) => [`{{ ${value} | json | escape }}`],
};
