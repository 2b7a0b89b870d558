import { JSONParser, TokenType } from "@streamparser/json";
import { unreadable } from "~/model/base/errors";

export interface JsonParts {
  parser: JSONParser;
  /** The small properties that have been read so far. */
  head: Record<string, unknown>;
  /** The list's items that have been read. The caller takes them out as it goes. */
  found: unknown[];
}

/** For a JSON object with one list that may be too long for memory. `tooDeep` is the message past `maxDepth`. */
export function jsonParts(
  headNames: readonly string[],
  listName: string,
  maxDepth: number,
  tooDeep: string,
): JsonParts {
  const head: JsonParts["head"] = {};
  const found: unknown[] = [];
  const parser = new JSONParser({
    paths: [...headNames.map((name) => `$.${name}`), `$.${listName}.*`],
    keepStack: false,
  });
  let depth = 0;
  parser.onToken = ({ token }) => {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) depth += 1;
    else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth -= 1;
    if (depth > maxDepth) throw unreadable(tooDeep);
  };
  parser.onValue = ({ key, value, stack }) => {
    if (stack.length > 1) found.push(value);
    else head[String(key)] = value;
  };
  return { parser, head, found };
}
