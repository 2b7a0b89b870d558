import { fileUrl } from "../cdn/file-routes.ts";
import { ownerTypeOf, putMetafield, findDefinition } from "../metafields/metafield-store.ts";
import type { Platform } from "../platform.ts";
import { filesOf } from "../shops/files.ts";
import { findByHandle } from "../shops/handles.ts";
import { nextId, numericId, shopOwner, type Resource, type ShopData, type ShopFile } from "../shops/shop.ts";
import { FIELDS, REFERENCE_FIELDS, SECTIONS, type SeedField } from "./demo-content.ts";

interface Content {
  name: string;
  label: string;
  metafieldType: string;
  value: unknown;
}

function definitionOf({ metafieldType, value, legacy, ...definition }: SeedField): object {
  return { kind: "field", ...definition };
}

function appSchema(): object {
  return {
    formatVersion: 1,
    syntax: "native",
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

function projection(isApp: boolean): object {
  const entry = ({ name, label, type, legacy }: SeedField, section_name: string | null): object => ({
    name,
    label,
    type: (!isApp && legacy?.type) || type,
    section_name,
  });
  const sectionFields = SECTIONS.flatMap((section) => section.fields.map((field) => entry(field, section.name)));
  return { fields: [...FIELDS.map((field) => entry(field, null)), ...sectionFields] };
}

function mediaCell(url: string, { id, alt, size, filename, mimeType }: ShopFile, isApp: boolean): object {
  if (isApp) return { id, url, alt, ...size };
  return [
    {
      id: numericId(id),
      src: url,
      original_src: url,
      filename,
      mime_type: mimeType,
      media_type: "image",
      alt,
      ...size,
      aspect_ratio: 1,
    },
  ];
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
  if (isApp) write(owner, "global_fields", json("schema", "", appSchema()));
  write(owner, "acf_settings", json("global", "", projection(isApp)));
  const icons = new Map(
    filesOf(shop).map((file) => [file.filename, mediaCell(fileUrl(platform, shop, file), file, isApp)]),
  );
  for (const field of [...FIELDS, ...SECTIONS.flatMap(({ fields }) => fields)]) {
    const value =
      field.type === "media" ? (field.value as string[]).map((filename) => icons.get(filename)) : field.value;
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
}
