import sanitizeHtml from "sanitize-html";
import type { Preview } from "../contracts/contract";

const TAGS = [
  ...sanitizeHtml.defaults.allowedTags,
  "img",
  "picture",
  "source",
  "video",
  "iframe",
  "details",
  "summary",
  "del",
  "ins",
  "center",
];
const ATTRIBUTES = new Set(
  `align allow allowfullscreen alt cellpadding cellspacing border cite class colspan controls datetime dir frameborder headers height href id lang
   loading loop media muted open playsinline poster referrerpolicy rel reversed role rowspan scope sizes span src srcset start style target title
   type valign width`.split(/\s+/),
);
const SCHEMES = ["http", "https", "mailto", "tel", "sms"];
const VIDEO_HOSTS = ["www.youtube.com", "www.youtube-nocookie.com", "player.vimeo.com"];
const ADDRESS_ATTRIBUTES = ["href", "src", "cite", "poster"];

function droppedAttributes(tag: string, attributes: sanitizeHtml.Attributes): string[] {
  return Object.entries(attributes).flatMap(([name, value]) => {
    if (!ATTRIBUTES.has(name) && !/^(data|aria)-/.test(name)) return `the ${name} attribute`;
    const address = ADDRESS_ATTRIBUTES.includes(name) ? URL.parse(value, "https://relative.invalid") : null;
    if (address && !SCHEMES.includes(address.protocol.slice(0, -1))) return `a ${address.protocol} address`;
    return tag === "iframe" && name === "src" && !VIDEO_HOSTS.includes(address?.hostname ?? "")
      ? "an iframe that isn't YouTube or Vimeo"
      : [];
  });
}

/** HTML that can run no script, and a list of what had to go for that. */
export function sanitize(source: string): Preview {
  const dropped = new Set<string>();
  const html = sanitizeHtml(source, {
    allowedTags: TAGS,
    allowedAttributes: { "*": [...ATTRIBUTES, "data-*", "aria-*"] },
    allowedSchemes: SCHEMES,
    allowedSchemesAppliedToAttributes: ADDRESS_ATTRIBUTES,
    allowedIframeHostnames: VIDEO_HOSTS,
    allowIframeRelativeUrls: false,
    parseStyleAttributes: false,
    selfClosing: [...sanitizeHtml.defaults.selfClosing, "source", "col", "wbr"],
    exclusiveFilter: ({ tag, attribs }) => tag === "iframe" && !attribs.src,
    transformTags: {
      "*": (tagName, attribs) => {
        for (const name of TAGS.includes(tagName) ? droppedAttributes(tagName, attribs) : [`<${tagName}>`])
          dropped.add(name);
        return { tagName, attribs };
      },
    },
  });
  return { html, dropped: [...dropped] };
}
