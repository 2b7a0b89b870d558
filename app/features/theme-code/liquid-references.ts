// The Liquid for a reference field. It may point at all of a shop's content, so it finds fields by name, and has one
// branch for each way of printing. Cells are read in place, since Liquid charges the whole size of what is assigned.
import { indent } from "~/model/base/indent";
import { asKeyPart } from "~/model/content/codec/item-keys";
import {
  allowsTarget,
  GLOBALS_NAMESPACE,
  type FieldDefinition,
  type GlobalDefinition,
  type ReferenceField,
} from "~/model/content/definitions/schema";
import type { Table } from "~/model/content/values/tables";
import { countriesFieldOf, skipOtherCountries } from "./liquid-countries";
import { isLabelled, labelMarkup, quotedLabel } from "./liquid-labels";
import {
  assign,
  block,
  branches,
  contentPath,
  guard,
  list,
  listItem,
  shownTables,
  tag,
  unlessEmpty,
  type Lines,
  type SnippetState,
} from "./liquid-parts";
import { eachRow, indexOfKey } from "./liquid-reference-rows";
import {
  chooseLanguage,
  isTranslated,
  itemKeysPath,
  rowKey,
  SINGLE_VALUE_KEY,
  textsOf,
  translationIn,
} from "./liquid-translations";
import { printingOf, type Printing } from "./liquid-values";
import type { ReferencePaths } from "./reference-paths";

interface Column extends Printing {
  global: GlobalDefinition;
  table: Table;
  field: FieldDefinition;
}

/** All that the field may point at. */
interface Targets {
  state: SnippetState;
  globals: GlobalDefinition[];
  columns: Column[];
  /** The fields that hold one value. */
  singles: string[];
  hasTranslations: boolean;
}

const MAX_LINE_LENGTH = 160;
const CONTINUE = tag("continue");
const IF_KEYED = "if gf_reference.key and gf_reference.field == blank";
const IS_SINGLE = "gf_singles contains gf_names.last";

const metafieldIn = (variable: string): string => `shop.metafields.${GLOBALS_NAMESPACE}[${variable}]`;
const namesOf = (columns: Column[]): string[] => columns.map(({ field }) => field.name);
const isAnyOf = (variable: string, names: string[]): string =>
  names.map((name) => `${variable} == '${name}'`).join(" or ");

/** `use` is given the content of the metafield that `variable` names, which is one of `parts`. */
function reading(
  state: SnippetState,
  variable: string,
  parts: GlobalDefinition[],
  use: (content: string) => Lines,
): Lines {
  const contentOf = (part: GlobalDefinition): string =>
    contentPath(state, part.name, part.kind === "field" ? part : undefined, metafieldIn(variable));
  return branches(
    variable,
    parts.map((part) => [part.name, use(contentOf(part))]),
  );
}

/** A section's name and then its fields', or one field's name. A section without rows has an entry for each field. */
function listTables({ globals, singles }: Targets): Lines {
  const entries = globals.flatMap((global) =>
    shownTables(global).map(({ fields }) =>
      [...(global.kind === "section" ? [global] : []), ...fields].map(({ name }) => name).join(" "),
    ),
  );
  const short = assign("gf_tables", `'${entries.join(", ")}' | split: ', '`);
  const long = [
    ...block(
      "capture gf_tables",
      entries.map((entry) => `${entry},`),
    ),
    assign("gf_tables", "gf_tables | strip | split: ','"),
  ];
  return [
    ...(entries.join(", ").length <= MAX_LINE_LENGTH ? [short] : long),
    ...(singles.length > 0 ? [assign("gf_singles", `'${singles.join(" ")}' | split: ' '`)] : []),
  ];
}

/** Sets `gf_index` to the row that is meant: nil for all rows, -1 for one that is gone. */
function findRow({ state, globals, singles }: Targets): Lines {
  const sections = globals.filter(({ kind }) => kind === "section");
  const rowless = sections.filter(({ repeatable }) => !repeatable).map(({ name }) => name);
  const byKey = reading(state, "gf_global", sections, (rows) => [assign("gf_index", indexOfKey(rows))]);
  // Such a section is its own row 0, so an index says nothing about the items of its lists.
  const wholeSection = block(`if ${isAnyOf("gf_global", rowless)}`, [
    assign("gf_names", "gf_fields"),
    guard("if gf_reference.field == blank and gf_index == 0", assign("gf_index", "nil")),
    guard("if gf_reference.field == blank and gf_index", CONTINUE),
  ]);
  return [
    assign("gf_index", "gf_reference.index"),
    // Given no key, `where` would match every row.
    ...(byKey.length > 1 ? block(IF_KEYED, byKey) : byKey.map((line) => guard(IF_KEYED, line))),
    ...(rowless.length > 0 ? wholeSection : []),
    ...(singles.length > 0 ? [guard(`if gf_index and ${IS_SINGLE}`, CONTINUE)] : []),
  ];
}

/** Columns that others wrote may differ in length, and the row table may be missing. */
function countRows({ state, columns, singles }: Targets): Lines {
  const repeated = columns.filter(({ table }) => table.repeatable);
  const parts = repeated.flatMap(({ global, table, field }) => (table.hasRowTable ? [global, field] : [field]));
  if (parts.length === 0) return [assign("gf_count", "1")];
  const measure = reading(state, "gf_name", parts, (content) => [
    assign("gf_count", `gf_count | at_least: ${content}.size`),
  ]);
  return [
    assign("gf_count", "0"),
    ...block("for gf_name in gf_names", measure),
    ...(singles.length > 0 ? [guard(`if ${IS_SINGLE}`, assign("gf_count", "1"))] : []),
  ];
}

function checkCountry({ state, globals }: Targets): Lines {
  if (!globals.some(countriesFieldOf)) return [];
  const cells = globals.map((global) => {
    const field = countriesFieldOf(global);
    const cell = field ? contentPath(state, field.name, field) + (global.repeatable ? "[gf_row]" : "") : "nil";
    return [global.name, [assign("gf_countries", cell)]] as const;
  });
  return [...branches("gf_global", cells), ...skipOtherCountries("gf_countries")];
}

function findLanguage({ globals }: Targets): Lines {
  const isShortened = globals.some(({ name }) => asKeyPart(name) !== name);
  if (!isShortened) return chooseLanguage("'_' | append: gf_global");
  const suffixes = globals.map(
    ({ name }) =>
      [name, [assign("gf_suffix", asKeyPart(name) === name ? "gf_global" : `'${asKeyPart(name)}'`)]] as const,
  );
  return [...branches("gf_global", suffixes), ...chooseLanguage("'_' | append: gf_suffix")];
}

function findKey({ state, columns, singles }: Targets): Lines {
  const keyed = columns.filter(({ table }) => table.hasRowTable).map(({ global }) => global);
  const itemKeys = itemKeysPath(state, "[gf_names.first]");
  const setKey = (rowTable?: string): Lines => [assign("gf_key", rowKey(rowTable, itemKeys))];
  return [
    ...(keyed.length > 0 ? reading(state, "gf_global", keyed, setKey) : setKey()),
    ...(singles.length > 0 ? [guard(`if ${IS_SINGLE}`, assign("gf_key", SINGLE_VALUE_KEY))] : []),
  ];
}

function readValue({ state, columns, singles }: Targets): Lines {
  const fields = columns.map(({ field }) => field);
  return reading(state, "gf_field", fields, (content) =>
    singles.length === columns.length
      ? [assign("gf_value", content)]
      : [
          assign("gf_value", `${content}[gf_row]`),
          ...(singles.length > 0 ? [guard(`if ${IS_SINGLE}`, assign("gf_value", content))] : []),
        ],
  );
}

function printValue({ columns }: Targets): Lines {
  const printed = branches(
    "gf_field",
    columns.map(({ field, filled }) => [field.name, filled]),
  );
  const withFallback = columns.filter(({ fallback }) => fallback.length > 0);
  const translatedFallbacks = namesOf(withFallback.filter(({ isReplaced }) => isReplaced));
  const conditions = [
    "gf_value != blank",
    // Liquid counts `false` as blank.
    ...(columns.some(({ field }) => field.type === "boolean") ? ["gf_value == false"] : []),
    // Liquid groups conditions from the right.
    ...(translatedFallbacks.length > 0 ? [`gf_translated and ${isAnyOf("gf_field", translatedFallbacks)}`] : []),
  ];
  const fallbacks = [...Map.groupBy(withFallback, ({ fallback }) => fallback.join("")).entries()].flatMap(
    ([markup, group]) => [tag(`elsif ${isAnyOf("gf_field", namesOf(group))}`), `  ${markup}`],
  );
  return [tag(`if ${conditions.join(" or ")}`), ...indent(printed), ...fallbacks, tag("endif")];
}

function printCell(targets: Targets): Lines {
  const { state, columns, hasTranslations } = targets;
  const translationOf = (key: string): string => translationIn(textsOf(state), "[gf_field]", key);
  const labels = columns.map(
    ({ global, field }) =>
      [field.name, [assign("gf_label", isLabelled(global, field) ? quotedLabel(field.label) : "nil")]] as const,
  );
  const hasLabels = columns.some(({ global, field }) => isLabelled(global, field));
  const markup = labelMarkup("gf_label", state.isMultilingual ? translationOf("'#label'") : undefined);
  const label = hasLabels ? `{% if gf_label and gf_reference.field == blank %}${markup}{% endif %}` : "";
  const inPart = namesOf(columns.filter(({ field, isReplaced }) => isTranslated(state, field) && !isReplaced));
  const isReplaced = ["gf_translated", ...inPart.map((name) => `gf_field != '${name}'`)].join(" and ");
  const direction = hasTranslations ? `{% if ${isReplaced} %} dir="auto"{% endif %}` : "";
  return [
    guard("if gf_reference.field != blank and gf_reference.field != gf_field", CONTINUE),
    ...readValue(targets),
    ...(hasTranslations ? [assign("gf_translated", translationOf("gf_key"))] : []),
    ...(hasLabels ? branches("gf_field", labels) : []),
    ...unlessEmpty(
      "gf_cell",
      [`<div class="global-{{ gf_field }}"${direction}>${label}`, "</div>"],
      printValue(targets),
    ),
  ];
}

function printTable(targets: Targets): Lines {
  const { state, columns, hasTranslations } = targets;
  const hasLanguage =
    hasTranslations || (state.isMultilingual && columns.some(({ global, field }) => isLabelled(global, field)));
  return [
    assign("gf_names", "gf_table | strip | split: ' '"),
    guard("unless gf_names.first == gf_reference.section or gf_names contains gf_reference.field", CONTINUE),
    assign("gf_global", "gf_names.first"),
    assign("gf_fields", "gf_names | slice: 1, gf_names.size | default: gf_names"),
    ...(hasLanguage ? findLanguage(targets) : []),
    ...findRow(targets),
    ...countRows(targets),
    ...eachRow("gf_count", [
      ...checkCountry(targets),
      ...(hasTranslations ? findKey(targets) : []),
      ...listItem(block("for gf_field in gf_fields", printCell(targets))),
    ]),
  ];
}

function targetsOf(state: SnippetState, referenceField: ReferenceField): Targets {
  const globals = state.schema.globals.filter(
    (global) => !global.private && allowsTarget(referenceField, global.name) && shownTables(global).length > 0,
  );
  const place = { value: "gf_value", metafield: metafieldIn("gf_field") };
  const columns = globals.flatMap((global) =>
    shownTables(global).flatMap((table) =>
      table.fields.map((field) => ({ global, table, field, ...printingOf(state, table, field, place) })),
    ),
  );
  const singles = namesOf(columns.filter(({ table }) => !table.repeatable));
  return { state, globals, columns, singles, hasTranslations: columns.some(({ field }) => isTranslated(state, field)) };
}

export function liquidForReferenceField(
  state: SnippetState,
  field: ReferenceField,
  { references }: ReferencePaths,
): string {
  const targets = targetsOf(state, field);
  if (targets.columns.length === 0) return "";
  const items = block("for gf_reference in gf_references", block("for gf_table in gf_tables", printTable(targets)));
  return [
    assign("gf_references", references),
    ...listTables(targets),
    ...list(`global-${field.name}-list`, items),
  ].join("\n");
}
