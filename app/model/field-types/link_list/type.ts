import type { FieldType } from "../contracts/contract";
import { liquidWords, wordListType } from "../shared/word-list";

/** Handles of the store's menus. Listing them would take another access scope, and only Liquid can read their links. */
export const linkList: FieldType<string[]> = {
  ...wordListType("Menu handles"),
  liquid: (source) => [
    `{%- assign gf_handles = ${liquidWords(source)} -%}`,
    "{%- for gf_handle in gf_handles -%}",
    "  {%- for gf_link in linklists[gf_handle].links %}",
    '    <a href="{{ gf_link.url | escape }}">{{ gf_link.title | escape }}</a>',
    "  {%- endfor -%}",
    "{%- endfor -%}",
  ],
};
