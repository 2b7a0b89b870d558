import { own, type Json } from "~/model/base/json";
import type { PublicDefinition } from "~/model/content/resolve";
import { element, type Child, type Render } from "~/model/field-types/contracts/render-contract";
import { pageSettings } from "./page-settings";

const renderers = import.meta.glob<Render<Json>>("../../../model/field-types/*/render.ts", {
  eager: true,
  import: "default",
});
// The build shortens each path to the name of its type.
const byType = Object.fromEntries(
  Object.entries(renderers).map(([path, render]) => [path.split("/").at(-2) ?? path, render]),
);

/** A field's value as an element, or the empty string where it is empty, so that it can always be appended. */
export function renderValue(definition: PublicDefinition | undefined, value: Json | undefined): HTMLElement | "" {
  if (value == null) return "";
  const type = definition?.type ?? "text";
  const wrap = (...children: Child[]): HTMLElement =>
    element("div", { class: "gf-value", "data-type": type }, ...children);
  if (definition?.repeatable && Array.isArray(value)) {
    const items = value.map((item) => renderValue({ ...definition, repeatable: false }, item)).filter(Boolean);
    return items.length > 0 ? wrap(...items) : "";
  }
  const render = own(byType, type);
  if (render) return wrap(render(value, { ...pageSettings(), label: definition?.label ?? "" }));
  return wrap(typeof value === "object" ? JSON.stringify(value) : String(value));
}
