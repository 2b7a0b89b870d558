// An image's address is a template with placeholders in braces. `image-liquid.ts` and the theme extension fill the same
// templates in Liquid.

const NUMBERS = ["width", "height", "x", "y", "x_fraction", "y_fraction", "left", "top", "crop_width", "crop_height"];
export const SOURCE_PLACEHOLDERS = ["url", "encoded_url", "path"];
export const PLAIN_PLACEHOLDERS = [...SOURCE_PLACEHOLDERS, "query", "width", "height"];
export const CROP_PLACEHOLDERS = [...SOURCE_PLACEHOLDERS, "query", ...NUMBERS];

/** As Liquid's `url_encode` does it. */
function encode(text: string): string {
  return encodeURIComponent(text).replaceAll(/[!'()]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}

/**
 * `path` is a file's folder and name, such as `files/tea.jpg`. What stands before those differs between the Admin API's
 * address of a file and Liquid's.
 */
export function sourceParts(address: string): Record<"url" | "encoded_url" | "folder" | "path" | "query", string> {
  const url = address.replace(/^\/\//, "https://");
  const [file = "", query = ""] = url.split("?");
  const path = file.split("/").slice(-2).join("/");
  return { url, encoded_url: encode(url), folder: file.slice(0, -path.length), path, query };
}

export function fillTemplate(template: string, values: Record<string, string | number>): string {
  return template.replaceAll(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
}

/** Why a template can't be used. What passes is an https address that can stand in a `srcset` as it is. */
export function templateFault(template: string, placeholders: string[], needed: string[]): string | undefined {
  const used = [...template.matchAll(/\{(\w+)\}/g)].map(([, name = ""]) => name);
  const unknown = used.find((name) => !placeholders.includes(name));
  const missing = needed.find((name) => !used.includes(name));
  if (!/^https:\/\/[a-z\d.-]+(:\d{1,5})?[/?]/i.test(template))
    return "Start with https://, the service's domain and a slash.";
  if (template.length > 1000) return "Use at most 1,000 characters.";
  if (unknown)
    return `{${unknown}} can't be used in this address. It can have ${placeholders.map((name) => `{${name}}`).join(", ")}.`;
  const stray = /[^\w.~:/?@!$&()*+,;=%[\]-]|,$/u.exec(template.replaceAll(/\{\w+\}/g, "0"))?.[0];
  if (stray) return `Remove the ${stray.trim() ? `“${stray}”` : "space"}. An image's address can't have it there.`;
  if (!used.some((name) => SOURCE_PLACEHOLDERS.includes(name)))
    return "Add {url}, {encoded_url} or {path}, which says which image is meant.";
  return missing && `Add {${missing}}, so that each screen gets an image of its size.`;
}
