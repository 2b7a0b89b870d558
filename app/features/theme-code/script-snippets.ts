import { fieldsOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { block, indent, isSafeName, type Lines } from "./liquid-parts";
import type { ReferencePaths } from "./liquid-snippets";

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
  if (global.private || !isSafeName(name)) return "";
  if (global.kind === "field") {
    const body = [
      "const { fields } = await GlobalFields.config();",
      `anchor.before(GlobalFields.render("${name}", fields${property(name)}));`,
    ];
    return script(body).join("\n");
  }
  const cells = fieldsOf(global)
    .filter((field) => !field.private && isSafeName(field.name))
    .map((field) => `item.append(GlobalFields.render("${field.name}", values${property(field.name)}));`);
  return script([
    "const { sections } = await GlobalFields.config();",
    `const rows = (sections${property(name)} ?? []).map((row) => row.values);`,
    ...listOf("rows", cells),
  ]).join("\n");
}

export function scriptForReferenceField({ metafield, references }: ReferencePaths): string {
  const body = [
    "const targets = await GlobalFields.references(JSON.parse(anchor.dataset.references));",
    "const rows = targets.flatMap((target) => {",
    "  if (target.field) return { [target.field]: target.value };",
    "  return (target.rows ?? [target]).map((row) => row.values);",
    "});",
    ...listOf("rows", [
      "for (const [name, value] of Object.entries(values)) item.append(GlobalFields.render(name, value));",
    ]),
  ];
  return block(`if ${metafield} != blank`, script(body, ` data-references="{{ ${references} | json | escape }}"`)).join(
    "\n",
  );
}
