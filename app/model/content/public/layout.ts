import { fieldsOf, type GlobalDefinition } from "../definitions/schema";
import type { PublicDefinition } from "./resolve";

export const LAYOUTS = ["badges", "cards", "accordion", "table", "plain"] as const;
export type Layout = (typeof LAYOUTS)[number];

const LONG_TYPES = ["multiline", "rich_text", "markdown", "html"];

export function guessLayout(global: GlobalDefinition): Layout {
  const fields = fieldsOf(global).filter((field) => !field.private);
  const has = (...types: string[]): boolean => fields.some(({ type }) => types.includes(type));
  // By the name that it was made with, so that no rename changes the storefront.
  const isCalled = (pattern: RegExp): boolean => pattern.test(global.formerNames?.[0] ?? global.name);
  if (global.kind === "field" || !global.repeatable || has("table")) return "plain";
  if (isCalled(/badge|feature/i) && has("text")) return "badges";
  if (has("media")) return fields.length === 2 && has("text") ? "badges" : "cards";
  if (!has(...LONG_TYPES)) return isCalled(/faq|question/i) ? "accordion" : fields.length > 1 ? "table" : "badges";
  return !has("text", "multi_language") ? "plain" : fields.length === 2 ? "accordion" : "cards";
}

/** How blocks show a global, unless their settings say otherwise. */
export function displayOf(global: GlobalDefinition): Pick<PublicDefinition, "layout" | "guess" | "dialog"> {
  const layout = LAYOUTS.find((known) => known === global.layout);
  const guess = guessLayout(global);
  return { ...(layout ? { layout } : guess !== "plain" && { guess }), ...(global.dialog && { dialog: true }) };
}
