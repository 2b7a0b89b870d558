// What `imageSources` does with a service and a focal point, as Liquid for a theme. It reads both from the shop's
// metafields, so that code which has been pasted follows later changes.
import { FOCAL_POINTS_METAFIELD, IMAGE_SERVICE_METAFIELD } from "~/model/base/images";
import { indent } from "~/model/base/indent";
import { fullKey } from "~/model/base/metafield";
import { cropSides, LEFT_WITH_SHOPIFY, MAX_SIDE, WIDTHS } from "./image-sources";

const SERVICE = `shop.metafields.${fullKey(IMAGE_SERVICE_METAFIELD)}.value`;
const POINTS = `shop.metafields.${fullKey(FOCAL_POINTS_METAFIELD)}.value`;

interface LiquidImage {
  /** Liquid for the image, which has an `id`, a `width` and a `height`. */
  item: string;
  /** Liquid for its address at Shopify, where `item` isn't Shopify's own object. */
  address?: string;
  crop?: string;
  maxWidth?: number;
}

function filling(values: Record<string, string>): string {
  const steps = Object.entries(values).map(([name, value]) => ` | replace: '{${name}}', ${value}`);
  return `assign gf_template = gf_template${steps.join("")}`;
}

function fillingCrop([across, down]: [number, number]): string[] {
  const axis = (point: string, start: string, side: string, other: string, scale: string): string[] => [
    `assign gf_${point} = gf_point.${point} | default: 50`,
    `assign gf_${point}_fraction = gf_${point} | at_least: 1 | at_most: 99 | divided_by: 100.0`,
    `assign gf_crop_${side} = gf_${other} | ${scale} | floor | at_most: gf_${side} | at_least: 1`,
    `assign gf_${start} = gf_${side} | times: gf_${point} | divided_by: 50 | plus: gf_crop_${side} | divided_by: 2 | floor | at_most: gf_${side} | minus: gf_crop_${side} | at_least: 0`,
    filling(
      Object.fromEntries([point, `${point}_fraction`, start, `crop_${side}`].map((name) => [name, `gf_${name}`])),
    ),
  ];
  return [
    ...axis("x", "left", "width", "height", `times: ${across} | divided_by: ${down}`),
    ...axis("y", "top", "height", "width", `times: ${down} | divided_by: ${across}`),
  ];
}

/** Sets `gf_point`. Where a service serves the image, it sets `gf_src`, `gf_srcset`, `gf_width` and `gf_height` too. */
function liquidSources({ item, address, crop, maxWidth = MAX_SIDE }: LiquidImage): string[] {
  const shape = cropSides(crop);
  const [across, down] = shape ?? [`${item}.width`, `${item}.height`];
  const source = address ?? `${item} | image_url: width: 1 | remove: '&width=1' | remove: '?width=1'`;
  const conditions = [
    "gf_template",
    // Only a file in Shopify has such an id.
    ...(address ? [`gf_id contains '/MediaImage/'`] : []),
    "gf_width > 0",
    "gf_height > 0",
    ...LEFT_WITH_SHOPIFY.map((extension) => `gf_extension != '${extension}'`),
  ];
  const widths = [...WIDTHS.filter((width) => width < maxWidth), maxWidth];
  const statements = [
    `assign gf_id = ${item}.id | append: ''`,
    "assign gf_number = gf_id | split: '/' | last",
    `assign gf_point = ${POINTS}[gf_number]`,
    `assign gf_template = ${SERVICE}.${shape ? "cropTemplate" : "template"}`,
    `assign gf_url = ${source} | prepend: ' ' | replace: ' //', 'https://' | lstrip`,
    "assign gf_parts = gf_url | split: '?'",
    "assign gf_extension = gf_parts[0] | split: '.' | last | downcase",
    `assign gf_width = ${item}.width | floor`,
    `assign gf_height = ${item}.height | floor`,
    "assign gf_src = nil",
    `if ${conditions.join(" and ")}`,
    ...indent([
      "assign gf_encoded = gf_url | url_encode",
      "assign gf_folder_and_name = gf_parts[0] | split: '/' | slice: -2, 2 | join: '/'",
      filling({ url: "gf_url", encoded_url: "gf_encoded", path: "gf_folder_and_name", query: "gf_parts[1]" }),
      ...(shape ? fillingCrop(shape) : []),
      `assign gf_largest = gf_height | at_most: ${MAX_SIDE} | times: ${across} | divided_by: ${down} | floor | at_most: gf_width | at_most: ${maxWidth} | at_least: 1`,
      `assign gf_widths = '${widths.join()}' | split: ','`,
      "capture gf_srcset",
      "  for gf_listed in gf_widths",
      "    assign gf_width = gf_listed | at_most: gf_largest",
      `    assign gf_height = gf_width | times: ${down} | times: 1.0 | divided_by: ${across} | round | at_least: 1`,
      "    assign gf_src = gf_template | replace: '{width}', gf_width | replace: '{height}', gf_height",
      "    echo gf_src | append: ' ' | append: gf_width | append: 'w'",
      "    if gf_width == gf_largest",
      "      break",
      "    endif",
      "    echo ', '",
      "  endfor",
      "endcapture",
    ]),
    "endif",
  ];
  return ["{%- liquid", ...indent(statements), "-%}"];
}

/** Prints the service's image with these further attributes. Where no service serves it, it prints `plain`. */
export function servedOrPlain(image: LiquidImage, attributes: string, plain: string): string[] {
  return [
    ...liquidSources(image),
    "{%- if gf_src -%}",
    `  <img src="{{ gf_src | escape }}" srcset="{{ gf_srcset | escape }}" ${attributes}>`,
    "{%- else -%}",
    `  ${plain}`,
    "{%- endif -%}",
  ];
}
