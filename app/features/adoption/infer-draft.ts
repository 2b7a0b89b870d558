import { isObject, parseJson, type Json, type JsonObject } from "~/model/base/json";
import { contentOf, fullKey, type Metafield } from "~/model/base/metafield";
import { PROJECTION_METAFIELD } from "~/model/content/projection";
import { readRowTable } from "~/model/content/row-table";
import { namesOf } from "~/model/content/schema";
import { storedGlobal, type ShopState } from "~/model/content/shop-state";
import { labelFor, type Draft, type DraftField } from "./draft";
import { inferType, looksRepeatable } from "./infer-field";
import { unadoptedMetafields } from "./unadopted";

const textOf = (value: Json | undefined): string => (typeof value === "string" ? value.trim() : "");

function lengthOf(metafield: Metafield | undefined): number {
  const content = metafield && contentOf(metafield);
  return Array.isArray(content) ? content.length : 0;
}

export function isRowTable(metafield: Metafield | undefined): boolean {
  const content = metafield && contentOf(metafield);
  return Array.isArray(content) && content.length > 0 && readRowTable(content).size > content.length / 2;
}

/** What Accentuate's settings say of each name, if the shop has any. */
function settingsOf({ metafields }: ShopState): Map<string, JsonObject> {
  const settings = parseJson(metafields.get(fullKey(PROJECTION_METAFIELD))?.value ?? "");
  const entries = isObject(settings) && Array.isArray(settings.fields) ? settings.fields.filter(isObject) : [];
  return new Map(entries.filter(({ name }) => textOf(name)).map((entry) => [textOf(entry.name), entry]));
}

/** The fields and sections that the shop's settings and values suggest. Everything starts private. */
export function inferGlobals(state: ShopState): Omit<Draft, "referenceFields"> {
  const settings = settingsOf(state);
  const stored = unadoptedMetafields(state);
  const taken = new Set(state.schema.globals.flatMap(namesOf));
  const labelOf = (name: string): string => textOf(settings.get(name)?.label) || labelFor(name);
  const rowTables = stored.filter(isRowTable);
  const sectionNames = new Set(
    [...[...settings.values()].map((entry) => textOf(entry.section_name)), ...rowTables.map(({ key }) => key)].filter(
      (name) => name && !taken.has(name),
    ),
  );
  const isField = (name: string): boolean =>
    !taken.has(name) && !sectionNames.has(name) && textOf(settings.get(name)?.type) !== "section";

  const sectionOf = (name: string): string | null => {
    const said = textOf(settings.get(name)?.section_name);
    const metafield = storedGlobal(state, name);
    if (settings.has(name)) return sectionNames.has(said) ? said : null;
    const [match, ...others] = rowTables.filter(
      (table) => looksRepeatable(metafield) && lengthOf(table) === lengthOf(metafield),
    );
    return match && others.length === 0 ? match.key : null;
  };
  const names = [...new Set([...settings.keys(), ...stored.map(({ key }) => key)])].filter(isField);
  const sections = [...sectionNames].map((name) => {
    const sticky = isRowTable(storedGlobal(state, name));
    const values = names
      .filter((field) => sectionOf(field) === name)
      .flatMap((field) => storedGlobal(state, field) ?? []);
    return { name, label: labelOf(name), sticky, repeatable: sticky || values.every(looksRepeatable) };
  });
  const fields = names.map((name): DraftField => {
    const section = sections.find((candidate) => candidate.name === sectionOf(name));
    const repeatable = section?.repeatable || looksRepeatable(storedGlobal(state, name));
    const type = inferType(state, name, textOf(settings.get(name)?.type), repeatable);
    return {
      name,
      label: labelOf(name),
      type: type ?? "text",
      section: section?.name ?? null,
      repeatable,
      isPublic: false,
      isIncluded: type !== undefined,
    };
  });
  return { fields, sections };
}
