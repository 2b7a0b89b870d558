import { indent } from "~/model/base/indent";
import { isObject, type Json } from "~/model/base/json";
import { numericId, linkKey, type ResourceSummary } from "~/model/base/resource";
import {
  Invalid,
  type FieldType,
  type LiquidSource,
  type ValidationInput,
  type Validations,
} from "../contracts/contract";
import { textAt } from "./json-form";

/** The id is what counts. The handle is for Liquid, which can't find a resource in JSON by its id. */
export type Pointer = Partial<Record<"id" | "handle", string>>;

export interface ResourceTypeOptions {
  kind: string;
  label: string;
  /** The types that its ids may have. */
  idTypes: string[];
  /** Shopify's metafield type for it, if there is one. */
  nativeType?: string;
  /** Whether Accentuate stores it, which it does by handle. */
  isKnownByHandle?: boolean;
  /** Liquid that sets `gf_target` from `gf_handle` and `gf_id`. */
  find: (validations: Validations) => string[];
  /** Liquid that prints `gf_target`. */
  print?: (source: LiquidSource) => string;
}

const MAX_POINTERS = 128;
const LINK = '<a href="{{ gf_target.url | escape }}">{{ gf_target.title | escape }}</a>';

export const multipleInput: ValidationInput = { key: "multiple", label: "Allow several", kind: "flag" };

export function checkCount(items: unknown[], { multiple }: Validations): string | undefined {
  if (items.length > MAX_POINTERS) return `Choose at most ${MAX_POINTERS}.`;
  return !multiple && items.length > 1 ? "This field takes one. Remove the others." : undefined;
}

/** A list where the field allows several, else the one item. Null where nothing is left. */
export function oneOrMany(items: Json[], { multiple }: Validations): Json {
  return multiple && items.length > 0 ? items : (items[0] ?? null);
}

export function pointerTo({ id, handle, product }: ResourceSummary): Pointer {
  const forLiquid = product?.handle ?? handle;
  return { id, ...(forLiquid && { handle: forLiquid }) };
}

export function pointersIn(value: Json): Pointer[] {
  return [value].flat().filter(isObject);
}

function parsePointer(input: Json, { idTypes, isKnownByHandle }: ResourceTypeOptions): Pointer | undefined {
  const text = typeof input === "string" ? input.trim() : undefined;
  const id = text?.startsWith("gid:") ? text : textAt(input, "id");
  const handle = text === undefined ? textAt(input, "handle") : id ? "" : text;
  if (!id) return isKnownByHandle && /^[^\s|:]+$/.test(handle) ? { handle } : undefined;
  const type = /^gid:\/\/shopify\/(\w+)\/\d{1,18}$/.exec(id)?.[1] ?? "";
  return idTypes.includes(type) && !handle.includes("|") ? { id, ...(handle && { handle }) } : undefined;
}

function liquidFor(options: ResourceTypeOptions, source: LiquidSource): string[] {
  const { value, metafieldType, syntax, validations } = source;
  const markup = options.print?.(source) ?? LINK;
  const each = (item: string, list: string, body: string[]): string[] => [
    `{%- for ${item} in ${list} -%}`,
    ...indent(body),
    "{%- endfor -%}",
  ];
  const print = (condition: string): string[] => [`{%- if ${condition} %} ${markup}{% endif -%}`];
  if (metafieldType.endsWith("_reference")) {
    return metafieldType.startsWith("list.")
      ? each("gf_target", value, print("gf_target != blank"))
      : [`{%- assign gf_target = ${value} -%}`, markup];
  }
  if (syntax === "accentuate" && options.isKnownByHandle) {
    return [
      `{%- assign gf_handles = ${value} | split: '|' -%}`,
      ...each("gf_handle", "gf_handles", [...options.find(validations), ...print("gf_target != blank")]),
    ];
  }
  const pointer = validations.multiple ? "gf_pointer" : value;
  const body = [
    `{%- assign gf_handle = ${pointer}.handle -%}`,
    `{%- assign gf_id = ${pointer}.id | split: '/' | last | plus: 0 -%}`,
    ...options.find(validations),
    // Another resource may have taken the handle over since.
    ...print(options.isKnownByHandle ? "gf_target.id == gf_id" : "gf_target != blank"),
  ];
  return validations.multiple ? each(pointer, value, body) : body;
}

export function resourceType(options: ResourceTypeOptions): FieldType<Pointer[]> {
  const { kind, label, nativeType, isKnownByHandle } = options;
  const parse = (input: Json): Pointer[] | Invalid | null => {
    const pointers = (typeof input === "string" ? input.split("|").filter(Boolean) : [input].flat()).map((item) =>
      parsePointer(item, options),
    );
    if (!pointers.every((pointer) => pointer !== undefined))
      return new Invalid(`This isn't a ${label.toLowerCase()}. Remove it and select one.`);
    return pointers.length > 0 ? pointers : null;
  };
  return {
    label,
    takesDefault: false,
    parse,
    stored: {
      native: {
        metafieldType: ({ multiple }) => (nativeType ? `${multiple ? "list." : ""}${nativeType}` : "json"),
        write(pointers, { metafieldType, validations }) {
          if (!metafieldType.endsWith("_reference")) return oneOrMany(pointers, validations);
          return oneOrMany(
            pointers.map(({ id, handle }) => id ?? handle ?? ""),
            { multiple: metafieldType.startsWith("list.") },
          );
        },
      },
      accentuate: isKnownByHandle
        ? { metafieldType: "string", write: (pointers) => pointers.map(({ id, handle }) => handle ?? id).join("|") }
        : { metafieldType: "json_string", write: (pointers, { validations }) => oneOrMany(pointers, validations) },
    },
    validations: { inputs: [multipleInput], check: checkCount },
    targets: (pointers) => pointers.map((pointer) => ({ kind, ...pointer })),
    toPublic(pointers, { targets, validations }) {
      const live = pointers
        .flatMap((pointer) => targets[linkKey({ kind, ...pointer })] ?? [])
        .filter(({ hiddenAs }) => hiddenAs === null);
      return oneOrMany(
        live.map(({ id, handle, title, url = null, entry }) => ({ id, handle, title, url, ...entry })),
        validations,
      );
    },
    summarize: (pointers) =>
      pointers
        .map(({ id = "", handle }) => (kind === "variant" ? undefined : handle) ?? `${label} ${numericId(id)}`)
        .join(", "),
    liquid: (source) => liquidFor(options, source),
  };
}
