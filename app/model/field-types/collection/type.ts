import { resourceType } from "../shared/resource-type";

export const collection = resourceType({
  kind: "collection",
  label: "Collection",
  idTypes: ["Collection"],
  nativeType: "collection_reference",
  isKnownByHandle: true,
  find: () => ["{%- assign gf_target = collections[gf_handle] -%}"],
});
