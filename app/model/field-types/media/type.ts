import type { FieldErrors } from "~/model/base/errors";
import type { Json } from "~/model/base/json";
import { Invalid, type FieldType, type LiquidSource, type PublicContext } from "../contracts/contract";
import { textAt } from "../shared/json-form";
import { checkCount, multipleInput, oneOrMany } from "../shared/resource-type";
import { cropRatio, CROPS, imageSources } from "./image-sources";
import { filenameOf, parseItem, toMediaV1, toMediaV2, type MediaItem } from "./media-item";

function publish({ id, url = "", alt, width, height, original }: MediaItem, { targets, rules }: PublicContext): Json[] {
  if (!id) {
    // Not in Shopify's CDN, so it can't be resized.
    const type = ["", "image"].includes(textAt(original, "media_type")) ? "image" : "file";
    return [
      { type, url, alt, width: width ?? null, height: height ?? null, srcset: width ? `${url} ${width}w` : null },
    ];
  }
  const { url: address, file, hiddenAs } = targets[id] ?? {};
  if (!address || !file?.width || !file.height || hiddenAs !== null) return [];
  return [
    { type: "image", ...imageSources({ url: address, width: file.width, height: file.height }, rules.crop), alt },
  ];
}

function liquidImage(item: string, address: string, crop: string | undefined): string[] {
  const ratio = cropRatio(crop) ? ` style="aspect-ratio: ${crop?.replace(":", " / ") ?? ""}; object-fit: cover"` : "";
  const size = `width="{{ ${item}.width | escape }}" height="{{ ${item}.height | escape }}"`;
  return [
    `<img src="{{ ${item}.${address} | escape }}" alt="{{ ${item}.alt | escape }}" ${size} loading="lazy"${ratio}>`,
  ];
}

function liquid({ value, syntax, rules, example }: LiquidSource): string[] {
  if (typeof example === "string") return [`<img src="{{ ${value} | escape }}" alt="" loading="lazy">`];
  if (syntax === "native" && !rules.multiple) return liquidImage(value, "url", rules.crop);
  const image = liquidImage("gf_media", syntax === "native" ? "url" : "src", rules.crop);
  return [`{%- for gf_media in ${value} -%}`, ...image.map((line) => `  ${line}`), "{%- endfor -%}"];
}

/** Stored as JSON rather than as a file reference, so that each use of an image has its own alt text. */
export const media: FieldType<MediaItem[]> = {
  label: "Image",
  graphql: { type: "ImageValue" },
  takesDefault: false,
  parse(input) {
    const items = (typeof input === "string" ? input.split("|") : [input].flat()).map(parseItem);
    if (!items.every((item) => item !== undefined))
      return new Invalid("This isn't an image. Remove it and select one.");
    return items.length > 0 ? items : null;
  },
  stored: {
    native: { metafieldType: "json", write: (items, { rules }) => oneOrMany(items, rules) },
    accentuate: {
      metafieldType: "json_string",
      write: (items, { example, metafieldType }) =>
        typeof example === "string" || metafieldType === "string"
          ? items.map(toMediaV1).join("|")
          : items.map(toMediaV2),
    },
  },
  rules: {
    inputs: [
      {
        key: "crop",
        label: "Crop",
        kind: "choice",
        options: [{ value: "", label: "None" }, ...CROPS.map((value) => ({ value, label: value }))],
      },
      multipleInput,
    ],
    validate: ({ crop }): FieldErrors => (crop && !cropRatio(crop) ? { crop: "Choose one of the listed shapes." } : {}),
    check: checkCount,
  },
  targets: (items) => items.flatMap(({ id }) => (id ? { kind: "file", id } : [])),
  toPublic: (items, context) =>
    oneOrMany(
      items.flatMap((item) => publish(item, context)),
      context.rules,
    ),
  summarize: (items) => items.map((item) => item.alt || filenameOf(item) || "Image").join(", "),
  liquid,
};
