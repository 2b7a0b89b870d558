import type { FieldErrors } from "~/model/base/errors";
import type { ImageSettings } from "~/model/base/images";
import type { Json } from "~/model/base/json";
import type { Syntax } from "~/model/base/metafield";
import type { LinkIndex, ResourceLink, ShopDetails } from "~/model/base/resource";

/** Why an input can't be taken, in words that say how to mend it. */
export class Invalid {
  readonly message: string;
  /** What may have been meant. */
  readonly suggestion: string | undefined;

  constructor(message: string, suggestion?: string) {
    this.message = suggestion ? `${message} Did you mean “${suggestion}”?` : message;
    this.suggestion = suggestion;
  }
}

/** A field's validation settings, as the merchant typed them. */
export interface Validations {
  min?: string;
  max?: string;
  /** How many digits after the dot shoppers see, at least. */
  decimals?: string;
  choices?: string[];
  multiple?: boolean;
  crop?: string;
  anyFile?: boolean;
  metaobjectType?: string;
  /** How a date is stored, such as `DD/MM/YYYY`. */
  format?: string;
  /** Markup is stored without being sanitised. */
  embeds?: boolean;
}

export interface ValidationInput {
  key: keyof Validations;
  label: string;
  kind: "number" | "date" | "lines" | "flag" | "choice" | "metaobject-type";
  options?: { value: string; label: string }[];
  helpText?: string;
  /** Shown while it is switched on. */
  warning?: string;
  /** Only an adoption sets it, so forms show it only where it is set. */
  isAdopted?: true;
}

/** Where a value is about to be stored. */
export interface Slot {
  validations: Validations;
  metafieldType: string;
  /** A value that the same field already has stored, for types that others store in several forms. */
  example: Json | undefined;
  /** What is stored in the very place that it is written to. */
  previous?: Json;
}

export interface StoredForm<Value> {
  /** The metafield type for a value that stands alone. Lists and columns are always JSON. */
  metafieldType: string | ((validations: Validations) => string);
  /** What Shopify needs in the metafield's definition. */
  shopifyValidations?(validations: Validations): Record<string, string>;
  /** Why Shopify would refuse a value under its own type, where JSON would hold it. */
  check?(value: Value, metafieldType: string): string | undefined;
  /** Null stores nothing. */
  write(value: Value, slot: Slot): Json;
  /** What nothing stored means, where it isn't "empty". */
  absent?: Value;
}

export interface LiquidSource extends Slot {
  /** The variable that holds the value, as Liquid gives it for `metafieldType`. */
  value: string;
  syntax: Syntax;
  metafield: string;
  /** For a type whose translation is only a part of its value: the variable that holds that, if there is any. */
  translated?: string;
  /** The shop has an image service or a focal point. Other shops are spared the code for those. */
  hasImageSettings?: boolean;
}

export interface PublicContext {
  validations: Validations;
  targets: LinkIndex;
  /** The shop's published languages, the primary one first. */
  locales: string[];
  /** Shopify's type for the field, where it has a definition on its owner. */
  definedType?: string;
  images?: ImageSettings;
}

/**
 * `Value` is the canonical form, which is also what the type's input edits. Methods are declared as methods so that
 * the registry can hold every type as `FieldType<Json>`; a type is only ever handed values that it produced.
 */
export interface FieldType<Value extends Json = Json> {
  label: string;
  /** What it does, where its label doesn't say. */
  helpText?: string;
  /** Checks the shape of what was typed and makes it canonical. Null is empty. `storeUrl` completes a link that is only a path. */
  parse(input: Json, storeUrl?: string): Value | Invalid | null;
  /** Reads what is stored, in either syntax, where that differs from `parse`. */
  read?(stored: Json, validations?: Validations): Value | Invalid | null;
  stored: Record<Syntax, StoredForm<Value>>;
  validations?: {
    inputs: ValidationInput[];
    /** Faults in the validations themselves, by validation key. */
    validate?(validations: Validations): FieldErrors;
    check?(value: Value, validations: Validations): string | undefined;
  };
  /** False where one value for every empty cell would make no sense. */
  takesDefault?: false;
  /** The resources that a value points at, which are looked up for the editor and for `toPublic`. */
  targets?(value: Value): ResourceLink[];
  /** Null leaves the value out. A type with a `server.ts` has it there instead. */
  toPublic?(value: Value, context: PublicContext): Json;
  /** Narrows what `toPublic` gave to the first of `locales` that it has. */
  localize?(published: Json, locales: string[]): Json;
  /** Set where it has words to translate. Without more, a translation is a whole value of the type. */
  translation?: {
    /** What of a value is translated. Null is nothing. */
    words?(value: Value): Json;
    /** The original, with the words that its translation has. */
    apply?(original: Value, translated: Value): Value;
  };
  /** Liquid that prints a value that isn't empty, escaped. Without it, the value is printed as text. */
  liquid?(source: LiquidSource): string[];
  /** Its type in the typed GraphQL API, where that is neither `String` nor the resource that it points at. */
  graphql?: { type: string; from?(value: Value): Json };
  /** One line of plain text, for lists, search and conflicts. */
  summarize(value: Value): string;
}

/** Where a value is about to be entered. */
export interface Finishing {
  validations: Validations;
  /** The value that it is an edit of. */
  previous?: Json;
  /** Hears of markup that isn't stored. */
  onDropped?: (dropped: string[]) => void;
}

/** What a type's `server.ts` exports: the work that takes libraries too large for the browser. */
export interface ServerSide<Value extends Json = Json> {
  /** Makes a parsed value ready to be stored. */
  finish(value: Value, finishing: Finishing): Value | Invalid;
  /** Whether `finish` leaves its markup unsanitised. */
  keepsMarkup(value: Value, finishing: Finishing): boolean;
  toPublic(value: Value): Json;
  preview(value: Value): Preview;
  /** The least that storing it takes, found without rendering it. */
  leastLength(value: Value): number;
}

export interface Preview {
  html: string;
  /** What the source has that shoppers won't get. */
  dropped: string[];
  /** Why it can't be saved, where some of that is dangerous. */
  refusal?: string;
  /** What is dropped here is stored all the same, for the theme's own Liquid. */
  isKept?: boolean;
}

/** What a type's `convert.ts` exports, where `parse` and `summarize` don't do for a change of type. */
export interface Converter<Value extends Json = Json> {
  toText?(value: Value, shop?: ShopDetails): string;
  toHtml?(value: Value): string;
  /** Both give input for `parse`. */
  fromText?(text: string, shop?: ShopDetails, onDropped?: (dropped: string[]) => void): Json;
  /** What is left of it where its whole text doesn't fit the new type, such as an amount without its currency. */
  toPlain?(value: Value, shop?: ShopDetails): string;
  /** Takes what a value's `toPlain` gives, where there is any, and not its text. */
  prefersPlain?: true;
  fromHtml?(html: string): { input: Json; dropped: string[] };
}
