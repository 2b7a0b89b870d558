import { ChunkedList } from "~/jobs/chunks.server";
import type { Job } from "~/jobs/run-job.server";
import type { Syntax } from "~/model/metafield";
import type { Rewrite } from "~/model/rewrite";
import type { GlobalDefinition, ReferenceField } from "~/model/schema";
import type { Content } from "~/model/tables";
import type { ImportError } from "~/model/transfer";

/** Some of a global's tables, as the preview saw them and as they should become. */
export interface ContentEdit {
  global: GlobalDefinition;
  before: Content;
  after: Content;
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
}

/** What a preview promised for the shop's own metafields. */
export interface ContentPlan {
  schema?: SchemaEdit;
  edits: ContentEdit[];
}

export interface Save extends ContentEdit {
  /** Of the content that it replaces. */
  version: string;
  /** `after`, with any keys that its rows have gained. */
  value: Content;
  rewrites: Rewrite["entries"];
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
