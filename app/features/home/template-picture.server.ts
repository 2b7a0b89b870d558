import { publicView } from "~/model/content/public/public-view.server";
import type { CellView } from "~/model/content/public/public-content";
import { fieldsOf } from "~/model/content/definitions/schema";
import { ICON_SIZE, iconSvg, type IconName } from "~/model/content/templates/template-icons";
import type { Template } from "~/model/content/templates/templates";
import { renderDraft } from "~/model/render/render-draft";

const asServed = publicView({ targets: {}, locales: [] });

/** Here a cell of images holds an icon's name. */
const view: CellView = (field, cell) => {
  if (field.type !== "media") return asServed(field, cell);
  const url = `data:image/svg+xml,${encodeURIComponent(iconSvg(cell as IconName))}`;
  return { type: "image", url, alt: "", width: ICON_SIZE, height: ICON_SIZE };
};

/** What a template will look like on the storefront. */
export function templateHtml({ definition, rows, icons = [] }: Template): string {
  const iconField = fieldsOf(definition).find(({ type }) => type === "media")?.name ?? "";
  const examples = rows.map((values, index) => ({
    key: String(index),
    values: { ...values, [iconField]: icons[index] ?? null },
  }));
  return renderDraft({ ...definition, firstOpen: true }, { [definition.name]: examples }, view, "en");
}
