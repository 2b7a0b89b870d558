import sanitizeHtml from "sanitize-html";
import type { Preview } from "../contracts/contract";
import { own } from "~/model/base/json";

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

const UNSEEN_TAGS = ["script", "style", "textarea", "option", "title", "xml"];
const EMBEDS = "it embeds another page";
const RUNS = "it runs a script";
const DANGEROUS_TAGS: Record<string, string> = {
  script: RUNS,
  form: "it sends what shoppers type",
  ...Object.fromEntries(["object", "embed", "applet", "frame"].map((tag) => [tag, EMBEDS])),
};

/** Something that has to go, and why it is dangerous if it is. */
type Finding = [name: string, danger?: string];

function findingFor(tag: string, name: string, value: string): Finding | undefined {
  if (!ATTRIBUTES.has(name) && !/^(data|aria)-/.test(name))
    return [`the ${name} attribute`, /^on[a-z]{3,}$/.test(name) ? RUNS : name === "srcdoc" ? EMBEDS : undefined];
  const address = ADDRESS_ATTRIBUTES.includes(name) ? URL.parse(value, "https://relative.invalid") : null;
  const isScript = /^(javascript:|vbscript:|data:(?!image\/))/i.test(address?.href ?? "");
  if (address && !SCHEMES.includes(address.protocol.slice(0, -1)))
    return [`a ${address.protocol} address`, isScript ? RUNS : undefined];
  const isForeignFrame = tag === "iframe" && name === "src" && !VIDEO_HOSTS.includes(address?.hostname ?? "");
  return isForeignFrame ? ["an iframe that isn't YouTube or Vimeo", EMBEDS] : undefined;
}

function findingsIn(tag: string, attributes: sanitizeHtml.Attributes): Finding[] {
  const findings = Object.entries(attributes)
    .map(([name, value]) => findingFor(tag, name, value))
    .filter((finding) => finding !== undefined);
  return TAGS.includes(tag)
    ? findings
    : [[`<${tag}>`, own(DANGEROUS_TAGS, tag)], ...findings.filter(([, danger]) => danger)];
}

export function isAllowed(tag: string, attributes: sanitizeHtml.Attributes): boolean {
  return findingsIn(tag, attributes).length === 0;
}

/** HTML that can run no script, and a list of what had to go for that. */
export function sanitize(source: string): Preview {
  const dropped = new Map<string, string | undefined>();
  const html = sanitizeHtml(source, {
    allowedTags: TAGS,
    allowedAttributes: { "*": [...ATTRIBUTES, "data-*", "aria-*"] },
    allowedSchemes: SCHEMES,
    allowedSchemesAppliedToAttributes: ADDRESS_ATTRIBUTES,
    allowedIframeHostnames: VIDEO_HOSTS,
    allowIframeRelativeUrls: false,
    nonTextTags: UNSEEN_TAGS,
    parseStyleAttributes: false,
    selfClosing: [...sanitizeHtml.defaults.selfClosing, "source", "col", "wbr"],
    exclusiveFilter: ({ tag, attribs }) => tag === "iframe" && !attribs.src,
    transformTags: {
      "*": (tagName, attribs) => {
        for (const [name, danger] of findingsIn(tagName, attribs)) dropped.set(name, danger ?? dropped.get(name));
        return { tagName, attribs };
      },
    },
  });
  const dangers = [...dropped].flatMap(([name, danger]) => (danger ? `Remove ${name}: ${danger}.` : []));
  return { html, dropped: [...dropped.keys()], ...(dangers.length > 0 && { refusal: dangers.slice(0, 3).join(" ") }) };
}
