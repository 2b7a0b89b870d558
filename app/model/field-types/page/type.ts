import { resourceType } from "../shared/resource-type";

export const page = resourceType({
  kind: "page",
  label: "Page",
  idTypes: ["Page"],
  nativeType: "page_reference",
  isKnownByHandle: true,
  find: () => ["{%- assign gf_target = pages[gf_handle] -%}"],
});
