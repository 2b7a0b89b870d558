import { isObject, own, type Json } from "~/model/base/json";
import { contentOf, holdsJson, syntaxOfType, type Metafield } from "~/model/base/metafield";
import { metafieldTypeFor } from "~/model/content/values/cells";
import { blankField, type FieldDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { cellOf } from "~/model/content/values/tables";
import { FIELD_TYPES, findFieldType } from "~/model/field-types";
import type { Validations } from "~/model/field-types/contracts/contract";
import { isImage, parseItem } from "~/model/field-types/media/media-item";

// Accentuate's spelling of types isn't documented, so it is matched loosely, and checked against the values.
const SPELLINGS: [RegExp, string[]][] = [
  [/multi.?lang|locali/, ["multi_language"]],
  [/markdown/, ["markdown"]],
  [/html|wysiwyg/, ["html"]],
  [/check|bool/, ["boolean"]],
  [/select/, ["selection", "multi_selection"]],
  [/tag/, ["tags"]],
  [/number|numeric/, ["integer", "decimal"]],
  [/colou?r/, ["color"]],
  [/media|image/, ["media"]],
  [/link.?list/, ["link_list"]],
  [/json|object/, ["json"]],
  [/textarea|multi.?line/, ["multiline"]],
  ...["product", "collection", "page", "article", "blog", "date"].map((type): [RegExp, string[]] => [
    new RegExp(type),
    [type],
  ]),
];

const TEXT_SIGNS: [string, RegExp][] = [
  ["boolean", /^true$/],
  ["integer", /^(0|-?[1-9]\d*)$/],
  ["decimal", /^-?(0|[1-9]\d*)(\.\d+)?$/],
  ["color", /^#[\da-f]{6}$/i],
  ["date", /^\d{4}-\d\d-\d\d$/],
  ["url", /^https?:\/\/\S+$/],
];

function isImageList(cell: Json): boolean {
  return Array.isArray(cell) && cell.length > 0 && cell.every((item) => isObject(item) && "src" in item);
}

/** An array is a list of values, unless its type or its form says that it is one value. */
export function looksRepeatable(metafield: Metafield | undefined): boolean {
  const content = metafield && contentOf(metafield);
  return Array.isArray(content) && metafield?.type !== "list.single_line_text_field" && !isImageList(content);
}

function storedCells(state: ShopState, name: string, isList: boolean): Json[] {
  const metafield = storedGlobal(state, name);
  const content = (metafield && contentOf(metafield)) ?? null;
  return (isList && Array.isArray(content) ? content : [content]).filter((cell) => cell !== null && cell !== "");
}

function typesSuggestedBy(cells: Json[]): string[] {
  if (cells.some((cell) => typeof cell === "object")) {
    const isTranslated = cells.every(
      (cell) => isObject(cell) && Object.keys(cell).every((key) => /^[a-z]{2}(-\w+)?$/.test(key) && key !== "id"),
    );
    const isImages = cells.every((cell) => isImageList(cell) || (isObject(cell) && "url" in cell && "width" in cell));
    return [
      ...(isImages ? ["media"] : []),
      ...(isTranslated ? ["multi_language"] : []),
      "markdown",
      "rich_text",
      "json",
    ];
  }
  const texts = cells.map((cell) => (typeof cell === "string" ? cell : JSON.stringify(cell)));
  const signed = TEXT_SIGNS.filter(([, sign]) => texts.length > 0 && texts.every((text) => sign.test(text))).map(
    ([type]) => type,
  );
  return [
    ...signed,
    ...(texts.some((text) => /<\/\w+>/.test(text)) ? ["html"] : []),
    "text",
    "multiline",
    "boolean",
    "json",
  ];
}

function validationsFrom(type: string, cells: Json[]): Validations {
  const keys = findFieldType(type)?.validations?.inputs.map(({ key }) => key) ?? [];
  const parts = cells.map((cell) => (typeof cell === "string" ? cell.split("|") : [cell].flat()));
  const choices = [...new Set(parts.flat().filter((part) => typeof part === "string"))];
  const [scale] = cells.filter(isObject);
  return {
    ...(keys.includes("choices") && { choices }),
    ...(keys.includes("multiple") && parts.some(({ length }) => length > 1) && { multiple: true }),
    ...(keys.includes("anyFile") &&
      parts
        .flat()
        .flatMap((part) => parseItem(part) ?? [])
        .some((item) => !isImage(item)) && { anyFile: true }),
    ...(typeof scale?.scale_min === "string" &&
      typeof scale.scale_max === "string" && { min: scale.scale_min, max: scale.scale_max }),
  };
}

/** A private field of that type, with the validations that its stored values imply. */
export function fieldFor(state: ShopState, name: string, type: string, repeatable: boolean): FieldDefinition {
  return {
    ...blankField(),
    name,
    label: name,
    type,
    repeatable,
    private: true,
    rules: validationsFrom(type, storedCells(state, name, repeatable)),
  };
}

/** Whether the field reads all that is stored, and could write to it without changing its metafield's type. */
export function fitsStored(state: ShopState, field: FieldDefinition): boolean {
  const type = storedGlobal(state, field.name)?.type;
  const isWritable =
    !type ||
    holdsJson(type) ||
    metafieldTypeFor(field, field.repeatable, syntaxOfType(type)) === type ||
    (field.type === "media" && type === "string");
  return isWritable && decodeGlobal(state, field).every(({ problems }) => problems.length === 0);
}

function isNaturalFit(state: ShopState, field: FieldDefinition): boolean {
  const unwanted = own({ text: /\n/, selection: /\|/ }, field.type);
  const cells = decodeGlobal(state, field).flatMap(({ rows }) => rows.map((row) => cellOf(row, field)));
  const lacksChoices = field.rules.choices?.length === 0;
  return (
    fitsStored(state, field) && !lacksChoices && !cells.some((cell) => typeof cell === "string" && unwanted?.test(cell))
  );
}

/** Nothing where no type can read what is stored. */
export function inferType(state: ShopState, name: string, spelling: string, repeatable: boolean): string | undefined {
  const metafieldType = storedGlobal(state, name)?.type ?? "";
  const spelled = findFieldType(spelling) ? [spelling] : [];
  const guessed =
    SPELLINGS.find(([pattern]) => pattern.test(spelling.toLowerCase()))?.[1] ??
    (/text|string/i.test(spelling) ? ["text", "multiline"] : []);
  const native = Object.keys(FIELD_TYPES).filter(
    (type) =>
      !metafieldType.startsWith("json") &&
      metafieldTypeFor(fieldFor(state, name, type, false), false, "native") === metafieldType,
  );
  const candidates = [...spelled, ...guessed, ...native, ...typesSuggestedBy(storedCells(state, name, repeatable))];
  return candidates.find((type) => isNaturalFit(state, fieldFor(state, name, type, repeatable)));
}
