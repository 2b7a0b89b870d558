import { readFileSync, writeFileSync } from "node:fs";
import {
  buildClientSchema,
  printSchema,
  type IntrospectionField,
  type IntrospectionInterfaceType,
  type IntrospectionObjectType,
  type IntrospectionQuery,
  type IntrospectionType,
  type IntrospectionTypeRef,
} from "graphql";

const OWNERS = ["Product", "ProductVariant", "Collection", "Page", "Blog", "Article", "Shop", "Customer", "Order"];
const LISTED = [...OWNERS, "Media", "Image", "Metafield"].flatMap((name) => [name, `${name}Connection`, `${name}Edge`]);

/** The only objects that a typed query can reach: the owners, and the parts that they are made of. */
const REACHABLE = new Set([
  ...LISTED,
  ...["QueryRoot", "Node", "PageInfo", "Count", "SEO", "MoneyV2", "MoneyBag", "Domain", "ArticleAuthor", "Attribute"],
  ...[
    "File",
    "MediaImage",
    "GenericFile",
    "Video",
    "VideoSource",
    "ExternalVideo",
    "Model3d",
    "Model3dSource",
    "MediaPreviewImage",
  ],
  ...[
    "ProductOption",
    "ProductOptionValue",
    "SelectedOption",
    "ProductPriceRangeV2",
    "ProductCompareAtPriceRange",
    "TaxonomyCategory",
  ],
  ...["MailingAddress", "CustomerEmailAddress", "CustomerPhoneNumber"],
]);

const OWNER_FIELDS = OWNERS.map((name) => name.replace(/^./, (first) => first.toLowerCase())).flatMap((name) => [
  name,
  `${name}s`,
  `${name}sCount`,
  `${name}ByIdentifier`,
  `${name}ByHandle`,
]);

const ROOT_FIELDS = [...OWNER_FIELDS, "node", "nodes"];

/** What a file reference can point at. */
const REFERENCED_FILES = ["MediaImage", "GenericFile", "Video", "Model3d"];

/** These act as passwords. */
const SECRET = /token|multipass|unsubscribeUrl|marketingUpdateUrl|openTrackingUrl|statusPageUrl/i;

const nameOf = (type: IntrospectionTypeRef): string =>
  type.kind === "LIST" || type.kind === "NON_NULL" ? nameOf(type.ofType) : type.name;

function firstSentence(text: string | null | undefined): string | undefined {
  return text
    ?.replaceAll(/\s+/g, " ")
    .replaceAll(/\[([^\]]*)\]\([^)]*\)/g, "$1")
    .split(/(?<=\.) /)[0]
    ?.slice(0, 200);
}

/** The typed API's own type for a file reference: an interface with the fields of Shopify's `File`. */
function addFileReference(types: Map<string, IntrospectionType>): void {
  const reference = { kind: "INTERFACE", name: "FileReference" } as const;
  const file = types.get("File") as IntrospectionInterfaceType;
  types.set(reference.name, { ...file, ...reference, description: "What a file reference points at." });
  for (const name of REFERENCED_FILES) {
    const type = types.get(name) as IntrospectionObjectType;
    types.set(name, { ...type, interfaces: [...type.interfaces, reference] });
  }
}

/** Cuts Shopify's schema down to what the typed GraphQL API passes through. */
export function writeOwnerSchema(source: string, destination: string): void {
  const { __schema: admin } = JSON.parse(readFileSync(source, "utf8")) as IntrospectionQuery;
  const all = new Map(admin.types.map((type) => [type.name, type]));
  const kept = new Map<string, IntrospectionType>();
  const isPassed = (parent: string, { name, type }: IntrospectionField): boolean =>
    !SECRET.test(name) &&
    (parent !== "QueryRoot" || ROOT_FIELDS.includes(name)) &&
    (REACHABLE.has(nameOf(type)) || ["SCALAR", "ENUM"].includes(all.get(nameOf(type))?.kind ?? ""));
  const brief = <Part extends { description?: string | null }>(part: Part): Part => ({
    ...part,
    description: firstSentence(part.description),
  });

  function keep(name: string): void {
    const found = all.get(name);
    if (!found || kept.has(name)) return;
    const type = brief(found);
    kept.set(name, type);
    if (type.kind === "ENUM")
      kept.set(name, { ...type, enumValues: type.enumValues.map((value) => ({ ...value, description: undefined })) });
    if (type.kind === "INPUT_OBJECT") for (const field of type.inputFields) keep(nameOf(field.type));
    if (type.kind !== "OBJECT" && type.kind !== "INTERFACE") return;
    const fields = type.fields
      .filter((field) => isPassed(name, field))
      .map((field) => ({ ...brief(field), args: field.args.map(brief) }));
    kept.set(name, { ...type, fields, interfaces: type.interfaces.filter((other) => REACHABLE.has(other.name)) });
    for (const field of fields) for (const part of [field, ...field.args]) keep(nameOf(part.type));
  }

  // Custom data has dates, though no owner does.
  for (const name of [...REACHABLE, "Date"]) keep(name);
  addFileReference(kept);
  const schema = { ...admin, types: [...kept.values()], mutationType: null, subscriptionType: null, directives: [] };
  writeFileSync(destination, printSchema(buildClientSchema({ __schema: schema })));
}
