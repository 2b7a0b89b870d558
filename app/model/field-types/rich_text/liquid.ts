import type { LiquidSource } from "../contracts/contract";

/** Shopify renders a tree only where it is a metafield's whole value. In JSON it is walked here. */
export function richTextLiquid({ value, metafield, metafieldType }: LiquidSource): string[] {
  if (metafieldType === "rich_text_field") return [`{{ ${metafield} | metafield_tag }}`];
  // An address that starts with / or # counts as the scheme `path`.
  // `compact` makes a list of a single node, so that one loop walks a list's items or a paragraph alone.
  return `{%- for gf_block in ${value}.children -%}
  {%- assign gf_schemes = 'https http mailto tel sms path' | split: ' ' -%}
  {%- assign gf_tag = 'p' -%}
  {%- if gf_block.type == 'heading' -%}{%- assign gf_tag = gf_block.level | at_least: 1 | at_most: 6 | prepend: 'h' -%}{%- endif -%}
  {%- if gf_block.type == 'list' -%}{%- assign gf_tag = 'ul' -%}{%- endif -%}
  {%- if gf_block.listType == 'ordered' -%}{%- assign gf_tag = 'ol' -%}{%- endif -%}
  {%- assign gf_lines = gf_block.children | where: 'type', 'list-item' | default: gf_block | compact -%}
  <{{ gf_tag }}>
  {%- for gf_line in gf_lines -%}
    {%- if gf_line.type == 'list-item' -%}<li>{%- endif -%}
    {%- for gf_node in gf_line.children -%}
      {%- assign gf_scheme = gf_node.url | replace: '/', 'path:' | replace: '#', 'path:' | split: ':' | first | downcase -%}
      {%- assign gf_runs = gf_node.children | default: gf_node | compact -%}
      {%- if gf_schemes contains gf_scheme -%}<a href="{{ gf_node.url | escape }}">{%- endif -%}
      {%- for gf_run in gf_runs -%}
        {%- if gf_run.bold -%}<strong>{%- endif -%}{%- if gf_run.italic -%}<em>{%- endif -%}
        {{- gf_run.value | escape | newline_to_br -}}
        {%- if gf_run.italic -%}</em>{%- endif -%}{%- if gf_run.bold -%}</strong>{%- endif -%}
      {%- endfor -%}
      {%- if gf_schemes contains gf_scheme -%}</a>{%- endif -%}
    {%- endfor -%}
    {%- if gf_line.type == 'list-item' -%}</li>{%- endif -%}
  {%- endfor -%}
  </{{ gf_tag }}>
{%- endfor -%}`.split("\n");
}
