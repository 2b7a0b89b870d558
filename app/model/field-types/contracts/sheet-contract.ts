import type { Json } from "~/model/base/json";
import type { ResourceSummary, ResourceLink } from "~/model/base/resource";
import type { Invalid, Rules } from "./contract";

/** How a sheet spells what could be read in two ways. Nothing where that isn't known. */
export interface Spelling {
  decimalMark?: "dot" | "comma";
  dateOrder?: "dmy" | "mdy";
}

export interface SheetContext extends Spelling {
  rules: Rules;
  currencyCode: string;
  timeZone: string;
  /** What a resource is called in any store: a handle or a file's name. */
  nameOf: (target: ResourceLink) => string;
  find: (kind: string, name: string, rules: Rules) => ResourceSummary | Invalid;
}

/** What a type's `cell.ts` exports. A type without one is written and read as the text that it is. */
export interface SheetForm<Value extends Json = Json> {
  numeric?: "plain" | "with-unit";
  write?(value: Value, context: SheetContext): string;
  /** Gives input for `parse`. The text is trimmed, and never empty. */
  read(text: string, context: SheetContext): Json | Invalid;
}
