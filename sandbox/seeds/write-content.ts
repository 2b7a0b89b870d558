import { mediaObject } from "../cdn/accentuate-cdn.ts";
import { fileUrl } from "../cdn/file-routes.ts";
import { ownerTypeOf, putMetafield, findDefinition } from "../metafields/metafield-store.ts";
import type { Platform } from "../platform.ts";
import { filesOf } from "../shops/files.ts";
import { findByHandle } from "../shops/handles.ts";
import { nextId, shopOwner, type Resource, type ShopData } from "../shops/shop.ts";
import { FIELDS, REFERENCE_FIELDS, RULES, SECTIONS, type SeedField, type SeedSection } from "./demo-content.ts";
import { LEGACY_SECTIONS } from "./legacy-content.ts";
import { legacyOwnFields } from "./legacy-fields.ts";
import { FRENCH } from "./demo-french.ts";

interface Content {
  name: string;
  label: string;
  metafieldType: string;
  value: unknown;
}

function definitionOf({ metafieldType, value, legacy, ...definition }: SeedField): object {
  return { kind: "field", ...definition };
}

function appSchema({ name }: ShopData): object {
  return {
    formatVersion: 1,
    syntax: "native",
    // Copies of the demo, which tests make, start without.
    ...(name === "demo" && { rules: RULES }),
    globals: [
      ...FIELDS.map(definitionOf),
      ...SECTIONS.map(({ keys, fields, ...section }) => ({
        kind: "section",
        ...section,
        repeatable: true,
        fields: fields.map(definitionOf),
      })),
    ],
    referenceFields: REFERENCE_FIELDS.map(({ values, ...field }) => ({
      scope: "product",
      namespace: "custom",
      ...field,
    })),
  };
}

const sectionsFor = (isApp: boolean): SeedSection[] => (isApp ? SECTIONS : [...SECTIONS, ...LEGACY_SECTIONS]);

function accentuateSettings(isApp: boolean): object {
  const entry = ({ name, label, type, legacy }: SeedField, section_name: string | null): object => ({
    name,
    label,
    type: (!isApp && legacy?.type) || type,
    section_name,
  });
  const sectionFields = sectionsFor(isApp).flatMap((section) =>
    section.fields.map((field) => entry(field, section.name)),
  );
  return { fields: [...FIELDS.map((field) => entry(field, null)), ...sectionFields] };
}

/** Writes the demo content as the app would have, or as Accentuate would have left it. */
export function writeContent(platform: Pick<Platform, "port">, shop: ShopData, writer: "app" | "accentuate"): void {
  const isApp = writer === "app";

  function write(owner: Resource, namespace: string, { name, label, metafieldType, value }: Content): void {
    const isText = typeof value === "string";
    const type = isApp ? metafieldType : isText ? "string" : "json_string";
    putMetafield(shop, owner, { namespace, key: name, type, value: isText ? value : JSON.stringify(value) });
    const definition = { ownerType: ownerTypeOf(owner), namespace, key: name, name: label, type };
    if (isApp && label && !findDefinition(shop, definition.ownerType, definition)) {
      shop.definitions.push({ ...definition, id: nextId(shop), description: null, validations: [] });
    }
  }
  const json = (name: string, label: string, value: unknown): Content => ({
    name,
    label,
    metafieldType: "json",
    value,
  });

  const owner = shopOwner(shop);
  if (isApp) write(owner, "global_fields", json("schema", "", appSchema(shop)));
  // Copies of the demo, which tests make, start without.
  for (const [global, texts] of Object.entries(isApp && shop.name === "demo" ? FRENCH : {}))
    write(
      owner,
      "global_fields_translations",
      json(`fr_${global}`, "", { formatVersion: 1, locale: "fr", global, texts }),
    );
  write(owner, "acf_settings", json("global", "", accentuateSettings(isApp)));
  const mediaCell = (filename: string, scope = "shop"): unknown => {
    const file = filesOf(shop).find((candidate) => candidate.filename === filename);
    if (!isApp) return [mediaObject(platform, nextId(shop), scope, filename, file?.alt ?? "")];
    return file && { id: file.id, url: fileUrl(platform, shop, file), alt: file.alt, ...file.size };
  };
  for (const field of [...FIELDS, ...sectionsFor(isApp).flatMap(({ fields }) => fields)]) {
    const value =
      field.type === "media" ? (field.value as string[]).map((filename) => mediaCell(filename)) : field.value;
    write(owner, "globals", { ...field, value: (!isApp && field.legacy?.value) || value });
  }
  for (const { name, label, sticky, keys } of SECTIONS) {
    if (isApp || sticky)
      write(
        owner,
        "globals",
        json(
          name,
          label,
          keys.map((key, index) => ({ key, index })),
        ),
      );
  }
  for (const { name, label, values } of REFERENCE_FIELDS) {
    for (const [handle, references] of Object.entries(values)) {
      const product = findByHandle(shop, "Product", handle);
      if (product) write(product, isApp ? "custom" : "accentuate", json(name, label, { references }));
    }
  }
  for (const [resource, fields] of isApp ? [] : legacyOwnFields(shop, mediaCell))
    for (const [key, value] of Object.entries(fields)) {
      const [name = "", namespace = "accentuate"] = key.split(".").reverse();
      if (resource) write(resource, namespace, json(name, "", value));
    }
}
