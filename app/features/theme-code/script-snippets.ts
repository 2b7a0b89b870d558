import { indent } from "~/model/base/indent";
import { splitKey } from "~/model/base/metafield";
import {
  fieldsOf,
  type FieldDefinition,
  type GlobalDefinition,
  type ResourceField,
} from "~/model/content/definitions/schema";
import { COUNTRIES_TYPE } from "~/model/content/public/countries";
import { countriesFieldOf } from "./liquid-countries";
import { block, isSafeName, type Lines } from "./liquid-parts";
import type { ReferencePaths } from "./reference-paths";

function isPrinted(field: FieldDefinition): boolean {
  return !field.private && isSafeName(field.name) && field.type !== COUNTRIES_TYPE;
}

function property(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? `.${name}` : `["${name}"]`;
}

/** The app's script loads asynchronously, so it may be there already or not yet. */
function script(body: Lines, attributes = ""): Lines {
  return [
    `<script${attributes}>`,
    "  ((anchor) => {",
    "    async function show() {",
    ...indent(indent(indent(body))),
    "    }",
    "    if (window.GlobalFields) show();",
    '    else document.addEventListener("global-fields:ready", show);',
    "  })(document.currentScript);",
    "</script>",
  ];
}

function listOf(rows: string, cells: Lines): Lines {
  return [
    'const list = document.createElement("ul");',
    `for (const values of ${rows}) {`,
    '  const item = document.createElement("li");',
    ...indent(cells),
    "  if (item.childElementCount > 0) list.append(item);",
    "}",
    "if (list.childElementCount > 0) anchor.before(list);",
  ];
}

/** Nothing for a private global, which the proxy doesn't serve. */
export function scriptForGlobal(global: GlobalDefinition): string {
  const { name } = global;
  if (global.private || !isSafeName(name) || (global.kind === "field" && !isPrinted(global))) return "";
  if (global.kind === "field") {
    const body = [
      "const { fields } = await GlobalFields.config();",
      `anchor.before(GlobalFields.render("${name}", fields${property(name)}));`,
    ];
    return script(body).join("\n");
  }
  const cells = fieldsOf(global)
    .filter(isPrinted)
    .map((field) => `item.append(GlobalFields.render("${field.name}", values${property(field.name)}));`);
  return script([
    "const { sections } = await GlobalFields.config();",
    `const rows = (sections${property(name)} ?? []).map((row) => row.values);`,
    ...listOf("rows", cells),
  ]).join("\n");
}

export function scriptForReferenceField(
  { metafield, references }: ReferencePaths,
  globals: GlobalDefinition[],
): string {
  const hidden = globals.flatMap((global) => (global.private ? [] : (countriesFieldOf(global)?.name ?? [])));
  const skip = hidden.length > 0 ? [`  if (${JSON.stringify(hidden)}.includes(name)) continue;`] : [];
  const body = [
    "const targets = await GlobalFields.references(JSON.parse(anchor.dataset.references));",
    "const rows = targets.flatMap((target) => {",
    "  if (target.field) return { [target.field]: target.value };",
    "  return (target.rows ?? [target]).map((row) => row.values);",
    "});",
    ...listOf("rows", [
      "for (const [name, value] of Object.entries(values)) {",
      ...skip,
      "  item.append(GlobalFields.render(name, value));",
      "}",
    ]),
  ];
  return block(`if ${metafield} != blank`, script(body, ` data-references="{{ ${references} | json | escape }}"`)).join(
    "\n",
  );
}

/** What `GlobalFields.render` needs to know of a field, as code that is inert in both Liquid and HTML. */
function definitionCode({ type, repeatable, label }: FieldDefinition): string {
  const inert = (text: string): string =>
    JSON.stringify(text).replaceAll(/[<{}]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`);
  // Only a table says its label, to screen readers.
  return `{ type: ${inert(type)}${repeatable ? ", repeatable: true" : ""}${type === "table" ? `, label: ${inert(label)}` : ""} }`;
}

/** `handle` is Liquid for what the proxy knows the owner by. The proxy finds what stands in for a value. */
export function scriptForField(field: ResourceField, handle: string): string {
  const { name, scope } = field;
  if (field.private || !isSafeName(name) || (field.kind === "field" && !isPrinted(field))) return "";
  const read = [
    "const { owner } = anchor.dataset;",
    `const answer = await GlobalFields.values({ ${scope}: owner });`,
    `const value = answer.${scope}[owner]?.["${name}"];`,
  ];
  const cells = fieldsOf(field)
    .filter(isPrinted)
    .map(
      (part) =>
        `item.append(GlobalFields.render(${definitionCode(part)}, values${property(splitKey(part.name).key)}));`,
    );
  const show =
    field.kind === "field"
      ? [`anchor.before(GlobalFields.render(${definitionCode(field)}, value));`]
      : listOf(field.repeatable ? "(value ?? []).map((row) => row.values)" : "value ? [value] : []", cells);
  return script([...read, ...show], ` data-owner="{{ ${handle} | escape }}"`).join("\n");
}
