import { useEffect, useRef, useState, type ReactElement } from "react";
import blockStyles from "../../../extensions/theme/assets/global-fields-blocks.css?raw";

const PAGE_STYLES = "body{margin:14px;font:14px/1.5 system-ui,sans-serif;color:#222}.gf-root{margin:0!important}";

function page(html: string, storeUrl: string | undefined): string {
  // Its scripts are switched off, which would otherwise unfold a dialog.
  const styles = blockStyles.replace(/\(scripting: ?none\)/g, "not all") + PAGE_STYLES;
  // An address such as /cdn/shop/files/a.png is the store's.
  const base = storeUrl ? `<base href="${new URL(storeUrl).origin}">` : "";
  return `<!doctype html><html lang="en">${base}<title>Preview</title><style>${styles}</style><body><div class="gf-block"><div class="gf-root" dir="auto">${html}</div></div>`;
}

function handleClick(event: Event): void {
  const target = event.target as Element;
  if (target.closest("a")) event.preventDefault();
  const dialog = target.closest(".gf-dialog button")?.closest(".gf-dialog")?.querySelector("dialog");
  if (!dialog) return;
  event.stopPropagation();
  if (dialog.open) dialog.close();
  else dialog.showModal();
}

interface Props {
  html: string;
  title: string;
  storeUrl?: string;
  /** It takes the height of what it shows. Only for a frame that has nothing below it to push down. */
  fitsContent?: boolean;
}

/** A block's HTML with the storefront's styles, where no script can run. */
export function BlockFrame({ html, title, storeUrl, fitsContent }: Props): ReactElement {
  const frame = useRef<HTMLIFrameElement>(null);
  const [first] = useState(() => page(html, storeUrl));
  const show = (): void => {
    const block = frame.current?.contentDocument?.querySelector(".gf-root");
    if (!block) return;
    block.innerHTML = html;
    block.setAttribute("dir", block.querySelector("[data-rtl]") ? "rtl" : "auto");
    block.addEventListener("click", handleClick, true);
  };
  useEffect(show, [html]);
  const [height, setHeight] = useState<number>();
  const onLoad = (): void => {
    show();
    const root = frame.current?.contentDocument?.documentElement;
    if (!fitsContent || !root) return;
    new ResizeObserver(() => {
      setHeight(root.offsetHeight + 2);
    }).observe(root);
  };
  return (
    <iframe
      ref={frame}
      className="block-frame"
      title={title}
      sandbox="allow-same-origin"
      srcDoc={first}
      style={fitsContent ? { height, minHeight: 160 } : undefined}
      onLoad={onLoad}
    />
  );
}
