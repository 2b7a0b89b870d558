import { own, type Json } from "../base/json";
import { COUNTRIES_TYPE } from "../content/public/countries";
import type { PublicDefinition } from "../content/public/resolve";
import {
  element,
  fragment,
  type Child,
  type Html,
  type Render,
  type RenderContext,
} from "../field-types/contracts/render-contract";

const renderers = import.meta.glob<Render<Json>>("../field-types/*/render.ts", { eager: true, import: "default" });
const byType = Object.fromEntries(
  Object.entries(renderers).map(([path, render]) => [path.split("/").at(-2) ?? "", render]),
);

/** A field's value, or the empty string where it is empty. */
export function renderValue(
  definition: Partial<PublicDefinition> | undefined,
  value: Json | undefined,
  context: RenderContext,
): Html | "" {
  const { type = "text", label = "", repeatable, decimals } = definition ?? {};
  if (value == null || type === COUNTRIES_TYPE) return "";
  const wrap = (...children: Child[]): Html => {
    const inner = fragment(children);
    // Such text may open with a Latin word, by which a browser would take it for left to right.
    const direction = /[\u05d0-\u06d3]/.test(inner.html) && { "data-rtl": "" };
    return element("div", { class: "gf-value", "data-type": type, ...direction }, inner);
  };
  if (repeatable && Array.isArray(value)) {
    const items = value.map((item) => renderValue({ type, label, decimals }, item, context));
    return items.some(Boolean) ? wrap(...items) : "";
  }
  const render = own(byType, type);
  if (render) return wrap(render(value, { ...context, label, decimals }));
  return wrap(typeof value === "object" ? JSON.stringify(value) : String(value));
}
