import { resourceType } from "../shared/resource-type";

export const article = resourceType({
  kind: "article",
  label: "Article",
  idTypes: ["Article"],
  nativeType: "article_reference",
  isKnownByHandle: true,
  find: () => ["{%- assign gf_target = articles[gf_handle] -%}"],
});
