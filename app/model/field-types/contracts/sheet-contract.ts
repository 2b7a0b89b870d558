import type { Json } from "~/model/base/json";
import type { ResourceSummary, ResourceLink } from "~/model/base/resource";
import type { Invalid, Validations } from "./contract";

/** How a sheet spells what could be read in two ways. Nothing where that isn't known. */
export interface Spelling {
  decimalMark?: "dot" | "comma";
  dateOrder?: "dmy" | "mdy";
}

export interface SheetContext extends Spelling {
  validations: Validations;
  /** The address that a workbook's cell links to. */
  link?: string;
  /** A workbook's cell with its link and its bold and italic words, where it has any. */
  html?: string;
  /** The file is laid out as the app's exports are, in which a semicolon parts nothing. */
  isOwnExport?: boolean;
  /** The field's metafield holds only files that are in Shopify, and no addresses. */
  needsFile?: boolean;
  /** Tells whoever is importing how a value was read, or what it lost. */
  note?: (message: string) => void;
  currencyCode: string;
  timeZone: string;
  /** What a resource is called in any store: a handle or a file's name. */
  nameOf: (target: ResourceLink) => string;
  find: (kind: string, name: string, validations: Validations) => ResourceSummary | Invalid;
}

/** What a type's `cell.ts` exports. A type without one is written and read as the text that it is. */
export interface SheetForm<Value extends Json = Json> {
  numeric?: "plain" | "with-unit";
  /** How much of a workbook's date it takes, in place of the text that the cell shows. */
  temporal?: "date" | "date-time";
  takesLinks?: true;
  /** Its text is markup or code, in which `&amp;` isn't a mistake for `&`. */
  keepsEntities?: true;
  /** The least that storing this text takes, found without reading it. */
  leastLength?(text: string): number;
  write?(value: Value, context: SheetContext): string;
  /** Gives input for `parse`. The text is trimmed, and never empty. */
  read(text: string, context: SheetContext): Json | Invalid;
}
