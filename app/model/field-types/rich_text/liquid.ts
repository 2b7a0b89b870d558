import type { LiquidSource } from "../contracts/contract";

/** Shopify renders a tree only where it is a metafield's whole value. In JSON it is walked here. */
export function richTextLiquid({ value, metafield, metafieldType }: LiquidSource): string[] {
  if (metafieldType === "rich_text_field") return [`{{ ${metafield} | metafield_tag }}`];
  return `{%- for gf_block in ${value}.children -%}
  {%- liquid
    assign gf_lines = ${value}.children | slice: forloop.index0
    assign gf_tag = 'p'
    if gf_block.type == 'heading'
      assign gf_tag = gf_block.level | at_least: 1 | at_most: 6 | prepend: 'h'
    elsif gf_block.type == 'list'
      assign gf_lines = gf_block.children
      assign gf_tag = 'ul'
      if gf_block.listType == 'ordered'
        assign gf_tag = 'ol'
      endif
    endif
  -%}
  <{{ gf_tag }}>
  {%- for gf_line in gf_lines -%}
    {%- if gf_line.type == 'list-item' -%}<li>{%- endif -%}
    {%- for gf_node in gf_line.children -%}
      {%- liquid
        assign gf_texts = gf_line.children | slice: forloop.index0
        assign gf_start = gf_node.url | slice: 0, 4 | downcase
        assign gf_first_character = gf_start | slice: 0
        assign gf_is_link = false
        if gf_start == 'http' or gf_start == 'mail' or gf_start == 'tel:' or gf_start == 'sms:' or gf_first_character == '/' or gf_first_character == '#'
          assign gf_is_link = true
        endif
        if gf_node.type == 'link'
          assign gf_texts = gf_node.children
        endif
      -%}
      {%- if gf_is_link -%}<a href="{{ gf_node.url | escape }}">{%- endif -%}
      {%- for gf_text in gf_texts -%}
        {%- if gf_text.bold -%}<strong>{%- endif -%}{%- if gf_text.italic -%}<em>{%- endif -%}
        {{- gf_text.value | escape | newline_to_br -}}
        {%- if gf_text.italic -%}</em>{%- endif -%}{%- if gf_text.bold -%}</strong>{%- endif -%}
      {%- endfor -%}
      {%- if gf_is_link -%}</a>{%- endif -%}
    {%- endfor -%}
    {%- if gf_line.type == 'list-item' -%}</li>{%- endif -%}
  {%- endfor -%}
  </{{ gf_tag }}>
{%- endfor -%}`.split("\n");
}
