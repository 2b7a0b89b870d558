import { Invalid } from "../contracts/contract";

const SCHEME = /^(https?:\/\/(?=[^/])|mailto:|tel:|sms:)(.+)$/i;
const DOMAIN = /^(?:[\p{L}\p{M}\p{N}_-]+\.)+(?:\p{L}[\p{L}\p{M}]+|xn--[a-z\d-]+)(?::\d+)?$/iu;
// These look like a domain, but are the name of a file.
const FILE_NAME = /^(?!www\.).*\.(html?|php|aspx?|pdf|jpe?g|png|gif|webp|svg|docx?|xlsx?|csv|txt|js|css|mp4)$/i;
const STORE_FOLDER = /^(pages|products|collections|blogs|policies)\//;
const EMAIL = /^[^\s@/:<>]+@([^\s@/:?]+)(\?|$)/;
const PHONE = /^\+\d[\d ().-]{5,24}\d$/;
const NOT_A_LINK = new Invalid(
  "Enter an address such as https://example.com, /pages/shipping, an email address or tel:+15550100.",
);

/** A link that can be put in a page as it is. */
export function isSafeLink(url: string): boolean {
  return /^(https?:\/\/|mailto:|tel:|sms:|\/|#)\S*$/i.test(url);
}

/** Mail programs put `<>` around an address, and right-to-left text leaves unseen marks beside it. */
function unwrapped(text: string): string {
  const bare = text.trim().replaceAll(/^[\u200b-\u200f\u202a-\u202e]{1,9}|[\u200b-\u200f\u202a-\u202e]{1,9}$/g, "");
  return (/^<(.*)>$/.exec(bare)?.[1] ?? bare).trim();
}

/** With the scheme or the slash that people leave out. Nothing where it isn't plainly an address. */
function completed(address: string): string | undefined {
  if (SCHEME.test(address) || /^(#|\/(?![/\\\s]))/.test(address)) return address;
  if (STORE_FOLDER.test(address)) return `/${address}`;
  if (PHONE.test(address)) return `tel:${address}`;
  if (DOMAIN.test(EMAIL.exec(address)?.[1] ?? "")) return `mailto:${address}`;
  const bare = address.replace(/^\/\//, "");
  const [host = ""] = bare.split(/[/?#]/, 1);
  return DOMAIN.test(host) && !FILE_NAME.test(host) ? `https://${bare}` : undefined;
}

function withoutSpaces(address: string): string {
  const [, scheme = "", rest = address] = SCHEME.exec(address) ?? [];
  // In a phone number they only group the digits.
  const tight = /^(tel|sms)/i.test(scheme) ? rest.replace(/^[^?]*/, (number) => number.replaceAll(/\s/g, "")) : rest;
  return scheme + tight.trimStart().replaceAll(/\s/g, encodeURIComponent);
}

/**
 * The link that someone means by `text`: a full address, a path on the store such as `/pages/shipping`, or an anchor
 * such as `#returns`. One that is complete comes back exactly as it is.
 */
export function readLink(text: string): string | Invalid {
  const typed = unwrapped(text);
  // A line break or a second address isn't part of a link.
  const address = /[\r\n\t]|\s(https?:\/\/|www\.)|^#.*\s/i.test(typed) ? undefined : completed(typed);
  if (address === undefined) return NOT_A_LINK;
  const link = withoutSpaces(address);
  return /^[/#]/.test(link) || URL.canParse(link) ? link : NOT_A_LINK;
}
