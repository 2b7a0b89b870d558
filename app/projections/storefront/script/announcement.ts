import type { Json } from "~/model/base/json";
import { findPlaced, namedFinder } from "~/model/content/public/find-named";
import { findField, isColumn, type PublicContent } from "~/model/content/public/resolve";
import { element, type Child } from "~/model/field-types/contracts/render-contract";
import { renderValue } from "~/model/render/render-value";
import { loadConfig } from "./api";
import { pageSettings } from "./page-settings";
import { toElements } from "./to-elements";

/** What an embed names, and then what the app has put in the bar. */
function linesIn(content: PublicContent, embeds: DOMStringMap[]): Child[] {
  const targets = embeds.flatMap(({ announcement, place }) =>
    place ? findPlaced(content, place) : namedFinder(content)(announcement ?? ""),
  );
  const rows = targets.flatMap((target) =>
    "rows" in target
      ? target.rows.map((row) => row.values)
      : "field" in target
        ? (isColumn(content, findField(content, target.field)) ? (target.value as Json[]) : [target.value]).map(
            (value) => ({ [target.field]: value }),
          )
        : [],
  );
  const lines = rows.flatMap((values) =>
    Object.entries(values).map(([name, value]) => renderValue(findField(content, name), value, pageSettings())),
  );
  return [...new Set(lines.map((line) => line && line.html))].flatMap((html) => (html ? { html } : []));
}

/** `embeds` are those that want a bar. */
export async function showAnnouncement(embeds: DOMStringMap[]): Promise<void> {
  const { body } = document;
  const [{ label = "", dir = "" } = {}] = embeds;
  const { content } = await loadConfig();
  const lines = content ? linesIn(content, embeds) : embeds.flatMap(({ fallback }) => fallback || []).slice(0, 1);
  const [bar] = lines[0]
    ? toElements(element("aside", { class: "gf-announcement", "aria-label": label, dir }, ...lines))
    : [];
  const makeRoom = (): void => {
    const height = `${bar?.offsetHeight ?? 0}px`;
    if (bar) body.style.paddingTop = height;
    try {
      // The next page holds just that much space.
      localStorage.setItem("global-fields-bar", height);
    } catch {
      // Then it holds one line.
    }
  };
  if (bar) body.prepend(bar);
  makeRoom();
  addEventListener("resize", makeRoom);
  addEventListener("load", makeRoom);
  body.dataset.gfAnnounced = "";
}
