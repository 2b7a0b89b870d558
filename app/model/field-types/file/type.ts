import { resourceType } from "../shared/resource-type";

const NATIVE_URL =
  "{% if gf_target.media_type == 'image' %}{{ gf_target | image_url: width: 2048 | escape }}{% else %}{{ gf_target.url | escape }}{% endif %}";

export const file = resourceType({
  kind: "file",
  label: "File",
  idTypes: ["MediaImage", "GenericFile", "Video"],
  nativeType: "file_reference",
  find: () => ["{%- assign gf_target = gf_handle | file_url -%}"],
  print: ({ metafieldType }) =>
    metafieldType.endsWith("_reference")
      ? `<a href="${NATIVE_URL}">{{ gf_target.alt | default: 'Download' | escape }}</a>`
      : '<a href="{{ gf_target | escape }}">{{ gf_handle | escape }}</a>',
});
