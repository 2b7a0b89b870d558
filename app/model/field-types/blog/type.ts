import { resourceType } from "../shared/resource-type";

export const blog = resourceType({
  kind: "blog",
  label: "Blog",
  idTypes: ["Blog"],
  isKnownByHandle: true,
  find: () => ["{%- assign gf_target = blogs[gf_handle] -%}"],
});
