// A script of its own, loaded only on a page that was opened through a preview link.

const PARAMETER = "gf_preview";
const BAR_STYLE =
  "position:fixed;inset:auto 0 0;z-index:2147483647;padding:12px 16px;background:#ffd65a;color:#1a1a1a;font:15px/1.4 system-ui,sans-serif;text-align:center";
const token = new URLSearchParams(location.search).get(PARAMETER) ?? "";

interface Answer {
  preview?: { label: string } | null;
}

/** The preview goes on while the visitor follows the store's links. */
function carryToken({ target }: Event): void {
  const link = (target as Element).closest<HTMLAnchorElement>("a[href]:not(.gf-preview a)");
  if (link?.origin !== location.origin) return;
  const url = new URL(link.href);
  url.searchParams.set(PARAMETER, token);
  link.href = url.href;
}

function showBar({ preview }: Answer): void {
  const plain = new URL(location.href);
  plain.searchParams.delete(PARAMETER);
  const exit = Object.assign(document.createElement("a"), { href: plain.href, textContent: "Leave the preview" });
  const bar = Object.assign(document.createElement("aside"), {
    className: "gf-preview",
    ariaLabel: "Preview",
    lang: "en",
  });
  bar.style.cssText = BAR_STYLE;
  exit.style.cssText = "color:inherit;text-decoration:underline";
  const reason =
    preview === null ? "This preview link has expired or was switched off" : "The preview can't be loaded just now";
  bar.append(
    preview
      ? `Preview of “${preview.label}”. Only people with this link see it. `
      : `${reason}, so you see what shoppers see. `,
    exit,
  );
  document.body.append(bar);
  if (preview) addEventListener("click", carryToken, true);
}

void (window as unknown as { GlobalFields: { config: () => Promise<Answer> } }).GlobalFields.config().then(showBar);
