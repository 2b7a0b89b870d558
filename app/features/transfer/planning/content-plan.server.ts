import type { Syntax } from "~/model/base/metafield";
import type { ImportError } from "~/model/base/transfer";
import type { Rewrite } from "~/model/content/references/rewrite-references";
import type { GlobalDefinition, ReferenceField, Rule } from "~/model/content/definitions/schema";
import type { Content } from "~/model/content/values/tables";
import type { Translation } from "~/model/content/translations/translatable-texts";
import type { TranslationEdit } from "~/model/content/translations/translations";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Job } from "~/platform/jobs/job.server";
import type { Effect } from "~/store/review.server";

/** Some of a global's tables, as the preview saw them and as they should become. */
export interface ContentEdit {
  global: GlobalDefinition;
  before: Content;
  after: Content;
  /** The definition that the merchant last saw the values of `after` under, where that may not be `global`. */
  storedUnder?: GlobalDefinition;
}

export interface Redefinition<Definition> {
  /** Nothing for a new one. */
  before?: Definition;
  after: Definition;
}

export interface SchemaEdit {
  syntax: Syntax;
  globals: Redefinition<GlobalDefinition>[];
  referenceFields: Redefinition<ReferenceField>[];
  rules?: Redefinition<Rule>[];
}

export interface PlannedTranslation extends TranslationEdit {
  from: Translation | null;
}

/** One language of one global. */
export interface TranslationPlan {
  global: GlobalDefinition;
  edits: PlannedTranslation[];
}

/** What a preview promised for the shop's own metafields. */
export interface ContentPlan {
  schema?: SchemaEdit;
  edits: ContentEdit[];
  translations?: TranslationPlan[];
  /** What it lets shoppers see that they couldn't. */
  publishes?: Effect[];
}

export interface Save extends ContentEdit {
  /** Of the content that it replaces. */
  version: string;
  /** `after`, with any keys that its rows have gained. */
  value: Content;
  rewrites: Rewrite["entries"];
  /** Rows move or go that something points at. */
  movesRows?: boolean;
}

/** The plan, held against the shop as the run found it. */
export interface Settlement {
  saves: Save[];
  conflicts: ImportError[];
}

export const contentPlanOf = (owner: Job["items"]): ChunkedList<ContentPlan> => new ChunkedList(owner, "plan");
export const settlementOf = (owner: Job["items"]): ChunkedList<Settlement> => new ChunkedList(owner, "settlement");

export function conflictOver(what: string, column: string | null = null): ImportError {
  return {
    code: "conflict",
    message: `${what} has changed in the meantime, so it was left as it is.`,
    row: null,
    column,
  };
}
