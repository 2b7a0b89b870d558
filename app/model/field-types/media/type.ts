import type { FieldErrors } from "~/model/base/errors";
import { indent } from "~/model/base/indent";
import type { Json } from "~/model/base/json";
import { Invalid, type FieldType, type LiquidSource, type PublicContext } from "../contracts/contract";
import { checkCount, multipleInput, oneOrMany } from "../shared/resource-type";
import { toMediaV1, toMediaV2 } from "./accentuate-forms";
import { FILE_EXTENSIONS } from "./file-kinds";
import { servedOrPlain } from "./image-liquid";
import { CROPS, cropSides, imageSources } from "./image-sources";
import { counterpartOf, isFileReference, isImage, parseItem, readableName, type MediaItem } from "./media-item";

function publish(item: MediaItem, { targets, validations, definedType, images }: PublicContext): Json[] {
  const { id, url = "", alt, width, height } = item;
  if (!id) {
    // Not in Shopify's CDN, so it can't be resized.
    const type = isImage(item) ? "image" : "file";
    return [
      { type, url, alt, width: width ?? null, height: height ?? null, srcset: width ? `${url} ${width}w` : null },
    ];
  }
  const { url: address, file, hiddenAs } = targets[id] ?? {};
  if (!address || !file?.width || !file.height || hiddenAs !== null) return [];
  const sources = imageSources({ id, url: address, width: file.width, height: file.height }, validations.crop, images);
  return [{ type: "image", ...sources, alt: isFileReference(definedType) ? file.alt : alt }];
}

type Printing = Pick<LiquidSource, "validations" | "hasImageSettings">;

/** Without `address`, `item` is the file itself, as Shopify gives it. */
function liquidImage(
  { validations, hasImageSettings }: Printing,
  item: string,
  alt: string,
  address?: string,
): string[] {
  const { crop } = validations;
  const ratio = cropSides(crop)?.join(" / ");
  const position = hasImageSettings
    ? "{% if gf_point %}; object-position: {{ gf_point.x | floor }}% {{ gf_point.y | floor }}%{% endif %}"
    : "";
  const style = ratio ? ` style="aspect-ratio: ${ratio}; object-fit: cover${position}"` : "";
  const size = `width="{{ ${item}.width | escape }}" height="{{ ${item}.height | escape }}"`;
  const src = address ?? `${item} | image_url: width: 1280`;
  const plain = `<img src="{{ ${src} | escape }}" alt="{{ ${alt} | escape }}" ${size} loading="lazy"${style}>`;
  const rest = `sizes="auto, 100vw" alt="{{ ${alt} | escape }}" width="{{ gf_width }}" height="{{ gf_height }}" loading="lazy"`;
  return hasImageSettings ? servedOrPlain({ item, address, crop }, rest, plain) : [plain];
}

/** Where no kind is stored, the address tells it. */
function imageOrLink(address: string, image: string[], item?: string, alt?: string): string[] {
  const name = `${address} | split: '?' | first | split: '/' | last`;
  const isFile = item ? ` or ${item}.media_type != blank and ${item}.media_type != 'image'` : "";
  return [
    `{%- assign gf_filename = ${name} -%}`,
    "{%- assign gf_extension = gf_filename | split: '.' | last | downcase | prepend: ' ' | append: ' ' -%}",
    `{%- if ' ${FILE_EXTENSIONS.join(" ")} ' contains gf_extension${isFile} -%}`,
    `  <a href="{{ ${address} | escape }}">{{ ${alt ? `${alt} | default: ` : ""}gf_filename | escape }}</a>`,
    "{%- else -%}",
    ...indent(image),
    "{%- endif -%}",
  ];
}

function liquid(source: LiquidSource): string[] {
  const { value, syntax, validations, example, translated, metafieldType } = source;
  const eachIn = (lines: string[]): string[] => [
    `{%- for gf_media in ${value} -%}`,
    ...indent(lines),
    "{%- endfor -%}",
  ];
  if (isFileReference(metafieldType))
    return validations.multiple
      ? eachIn(liquidImage(source, "gf_media", "gf_media.alt"))
      : liquidImage(source, value, `${value}.alt`);
  if (typeof example === "string")
    return imageOrLink(value, [`<img src="{{ ${value} | escape }}" alt="" loading="lazy">`]);
  const address = syntax === "native" ? "url" : "src";
  const print = (item: string): string[] => {
    const alt = translated ? `gf_counterpart.alt | default: ${item}.alt` : `${item}.alt`;
    const image = liquidImage(source, item, alt, `${item}.${address}`);
    const same = validations.multiple ? ` | where: 'url', ${item}.${address}` : "";
    return [
      ...(translated ? [`{%- assign gf_counterpart = ${translated}${same} | first -%}`] : []),
      ...(syntax === "native" && !validations.anyFile ? image : imageOrLink(`${item}.${address}`, image, item, alt)),
    ];
  };
  if (syntax === "native" && !validations.multiple) return print(value);
  return eachIn(print("gf_media"));
}

/** A global's is stored as JSON, so that each use of an image has its own alt text. A resource field's is a file reference. */
export const media: FieldType<MediaItem[]> = {
  label: "Image",
  translation: {
    words: (items) => (items.some(({ alt }) => alt) ? items.map(({ alt }) => alt) : null),
    apply: (items, translated) =>
      items.map((item, index) => ({ ...item, alt: counterpartOf(items, index, translated)?.alt || item.alt })),
  },
  graphql: { type: "ImageValue" },
  takesDefault: false,
  parse(input) {
    const items = (typeof input === "string" ? input.split("|") : [input].flat()).map(parseItem);
    if (!items.every((item) => item !== undefined))
      return new Invalid("This isn't an image. Remove it and select one.");
    return items.length > 0 ? items : null;
  },
  stored: {
    native: {
      metafieldType: "json",
      write: (items, { validations, metafieldType }) =>
        oneOrMany(isFileReference(metafieldType) ? items.map(({ id = "" }) => id) : items, validations),
      check: (items, metafieldType) =>
        isFileReference(metafieldType) && items.some(({ id }) => !id)
          ? "Select an image from Files, or upload one."
          : undefined,
    },
    accentuate: {
      metafieldType: "json_string",
      write: (items, { example, metafieldType }) =>
        typeof example === "string" || metafieldType === "string"
          ? items.map(toMediaV1).join("|")
          : items.map((item) => toMediaV2(item, example)),
    },
  },
  validations: {
    inputs: [
      {
        key: "crop",
        label: "Crop",
        kind: "choice",
        options: [{ value: "", label: "None" }, ...CROPS.map((value) => ({ value, label: value }))],
      },
      multipleInput,
      {
        key: "anyFile",
        label: "Allow other files, such as PDFs",
        kind: "flag",
        helpText: "Shoppers get a link to those.",
      },
    ],
    validate: ({ crop }): FieldErrors => (crop && !cropSides(crop) ? { crop: "Choose one of the listed shapes." } : {}),
    check: checkCount,
  },
  targets: (items) => items.flatMap(({ id }) => (id ? { kind: "file", id } : [])),
  toPublic: (items, context) =>
    oneOrMany(
      items.flatMap((item) => publish(item, context)),
      context.validations,
    ),
  summarize: (items) => items.map((item) => item.alt || readableName(item) || "Image").join(", "),
  liquid,
};
