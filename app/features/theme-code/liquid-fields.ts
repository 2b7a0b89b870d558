// A resource field's Liquid is a global's with another owner, and with what stands in where that has no value.
import { indent } from "~/model/base/indent";
import { lastPartOf } from "~/model/base/resource";
import { fieldsOf, type GlobalDefinition, type ResourceField } from "~/model/content/definitions/schema";
import { fallbackOf, inheritedField } from "~/model/content/resource-fields/fallback";
import { asPublic } from "~/model/content/resource-fields/public-values";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { criteriaOf, valuesIn } from "~/model/content/rules/conditions";
import {
  block,
  emptyWord,
  isSafeName,
  liquidTag,
  metafieldPath,
  tag,
  type Lines,
  type SnippetState,
} from "./liquid-parts";
import { liquidForGlobal } from "./liquid-snippets";

/** What a product is, as lists of texts in lower case. */
const FACTS: Record<string, string> = {
  productType: "product.type | downcase | split: '<!>'",
  vendor: "product.vendor | downcase | split: '<!>'",
  tag: "product.tags | join: ',' | downcase | split: ','",
  collection: "product.collections | map: 'id' | join: ',' | split: ','",
};

/** Liquid's texts have no escapes, so one that could end its text or its tag is encoded. */
function textExpression(text: string): string {
  if (/^[\p{L}\p{N} ,._:-]*$/u.test(text)) return `'${text}'`;
  return `'${encodeURIComponent(text.toWellFormed()).replaceAll("'", "%27")}' | url_decode`;
}

/** Sets `variable` to whether the field is for this product. Nothing for one that is for all. */
function checkApplies(field: ResourceField, variable: string): Lines {
  const conditions = criteriaOf(field.appliesTo).conditions.flatMap((condition) =>
    valuesIn(condition).flatMap((value) => [
      `assign gf_facts = ${FACTS[condition.by] ?? "nil"}`,
      `assign gf_wanted = ${textExpression(condition.by === "collection" ? lastPartOf(value) : value.toLowerCase())}`,
      ...["if gf_facts contains gf_wanted", `  assign ${variable} = true`, "endif"],
    ]),
  );
  const categories = field.kind === "field" ? field.shopify?.categories?.map(lastPartOf) : undefined;
  const byCategory = categories && [
    `assign gf_categories = ${textExpression(categories.join())} | split: ','`,
    ...["unless gf_categories contains product.category.id", `  assign ${variable} = false`, "endunless"],
  ];
  const checks = [...conditions, ...(byCategory ?? [])];
  return checks.length > 0 ? liquidTag([`assign ${variable} = ${String(conditions.length === 0)}`, ...checks]) : [];
}

/** The public part of the global that it falls back on. */
function sharedBy(state: SnippetState, field: ResourceField): GlobalDefinition | undefined {
  const names = Object.values(asPublic({ ...field, private: false }, state.schema)?.shared?.fields ?? {});
  const global = names.length > 0 ? fallbackOf(field, state.schema) : undefined;
  return global?.kind === "section"
    ? { ...global, fields: global.fields.filter(({ name }) => names.includes(name)) }
    : global;
}

const linesOf = (code: string): Lines => (code ? code.split("\n") : []);

/** `owner` is the Liquid object that has the field. The order of what stands in is that of `publicValueOf`. */
export function liquidForField(shop: SnippetState, field: ResourceField, owner: string): string {
  // How the shop stores a name says nothing of another owner.
  const state = { ...shop, owner, ...(field.scope !== "shop" && { metafields: new Map() }) };
  const own = linesOf(liquidForGlobal(state, field));
  if (own.length === 0) return "";
  const inherited = field.scope === "variant" ? inheritedField(field, recordedFields(shop, "product")) : undefined;
  const shared = sharedBy(shop, field);
  const standIns = [
    linesOf(inherited && !inherited.private ? liquidForField(shop, inherited, "product") : ""),
    linesOf(shared ? liquidForGlobal(shop, shared) : ""),
  ].filter((lines) => lines.length > 0);
  const hasDefault = fieldsOf(field).some((part) => part.default !== null || part.type === "boolean");
  const [applies, standIn] = [`gf_${field.scope}_applies`, `gf_${field.scope}_stand_in`];
  const check = standIns.length > 0 || hasDefault ? checkApplies(field, applies) : [];
  const hasValue = fieldsOf(field)
    .filter((part) => isSafeName(part.name) && (part === field || !part.private))
    .map((part) => `${metafieldPath(state, part.name)} != ${emptyWord(part)}`)
    .join(" or ");

  const lookForStandIn = standIns.flatMap((lines) =>
    block(`unless ${standIn} != blank or ${hasValue}`, block(`capture ${standIn}`, lines)),
  );
  const body =
    standIns.length === 0
      ? own
      : [
          tag(`assign ${standIn} = nil`),
          ...lookForStandIn,
          ...[tag(`if ${standIn} != blank`), `  {{ ${standIn} }}`, tag("else"), ...indent(own), tag("endif")],
        ];
  return (check.length > 0 ? [...check, ...block(`if ${applies} or ${hasValue}`, body)] : body).join("\n");
}
