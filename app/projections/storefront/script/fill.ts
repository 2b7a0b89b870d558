import { div, element, fragment, type Child } from "~/model/field-types/contracts/render-contract";
import type { Host } from "./host";
import { htmlFor } from "./render-blocks";
import { toElements } from "./to-elements";

/** A block's heading, content and hint for the theme editor. None if it has nothing to show. */
export async function childrenFor(block: HTMLElement, isAsPrinted: boolean, host: Host): Promise<Element[]> {
  const { content: config, failure } = await host.loadConfig();
  const { dataset } = block;
  const { heading, hint, version, fallback = "" } = dataset;
  // A failure is named even beside a remembered answer or the fallback text, which would hide it from the merchant.
  const failed = failure && block.getAttribute(`data-hint-${failure}`);
  const paragraph = (text: string | null | undefined): Child => (text ? element("p", { class: "gf-note" }, text) : "");
  // The copy is made from what the proxy serves, so a version that differs is a newer one.
  // A template marks a block that has a value which Liquid can't print.
  const isKept =
    version && (failure || (isAsPrinted && version === config?.version && !block.querySelector("template")));
  const rendered = config && !isKept ? await htmlFor(dataset, config, host).catch(() => undefined) : undefined;
  if (version && !rendered?.isWhole) return [...block.children, ...toElements(fragment([paragraph(failed)]))];

  const content = config ? rendered?.html && { html: rendered.html } : fallback && div("", fallback);
  const note = paragraph(failure ? failed : content ? "" : hint);
  const title = heading && (content || note) ? element("h2", { class: "gf-heading" }, heading) : "";
  return toElements(fragment([title, content ?? "", note]));
}
