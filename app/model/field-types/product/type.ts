import { resourceType } from "../shared/resource-type";

export const product = resourceType({
  kind: "product",
  label: "Product",
  idTypes: ["Product"],
  nativeType: "product_reference",
  isKnownByHandle: true,
  find: () => ["{%- assign gf_target = all_products[gf_handle] -%}"],
});
