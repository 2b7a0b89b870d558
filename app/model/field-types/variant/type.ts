import { resourceType } from "../shared/resource-type";

export const variant = resourceType({
  kind: "variant",
  label: "Variant",
  idTypes: ["ProductVariant"],
  nativeType: "variant_reference",
  find: () => ["{%- assign gf_target = all_products[gf_handle].variants | where: 'id', gf_id | first -%}"],
});
