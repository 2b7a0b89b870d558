import {
  GraphQLEnumType,
  GraphQLFloat,
  GraphQLID,
  GraphQLInt,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLString,
  type GraphQLNamedOutputType,
  type GraphQLOutputType,
} from "graphql";
import { mapValues, type Json, type JsonObject } from "~/model/base/json";
import { findFieldType } from "~/model/field-types";
import { UNITS as DIMENSION_UNITS } from "~/model/field-types/dimension/type";
import type { Money } from "~/model/field-types/money/type";
import type { Rating } from "~/model/field-types/rating/type";
import { treeToHtml } from "~/model/field-types/rich_text/to-html";
import type { Tree } from "~/model/field-types/rich_text/tree";
import { richText } from "~/model/field-types/rich_text/type";
import { findServerSide } from "~/model/field-types/server-side.server";
import type { Measurement, Units } from "~/model/field-types/shared/measurement";
import { UNITS as VOLUME_UNITS } from "~/model/field-types/volume/type";
import { UNITS as WEIGHT_UNITS } from "~/model/field-types/weight/type";
import { local, type TypedField } from "./field-source";
import { nativeLeaf } from "./native-types.server";
import { listOf, required } from "./wrapping-types";

function valueType(name: string, fields: () => Record<string, TypedField>): GraphQLObjectType {
  return new GraphQLObjectType({ name, fields });
}

/** Fields that are the canonical value's own properties. */
function properties(types: Record<string, GraphQLOutputType>): Record<string, TypedField> {
  return mapValues(types, (type, name) => local(type, (value: JsonObject) => value[name]));
}

function measurement(kind: string, units: Units): GraphQLObjectType {
  const values = Object.fromEntries(Object.keys(units).map((unit) => [unit.toUpperCase(), {}]));
  const unitType = new GraphQLEnumType({ name: `${kind}ValueUnit`, values });
  return valueType(`${kind}Value`, () => ({
    value: local(required(GraphQLFloat), ({ value }: Measurement) => Number(value)),
    unit: local(required(unitType), ({ unit }: Measurement) => unit.toUpperCase()),
  }));
}

const text = required(GraphQLString);

const VALUE_TYPES: GraphQLNamedOutputType[] = [
  new GraphQLScalarType({
    name: "Integer",
    description: "A whole number, as a JSON number. Unlike Int, it may pass 32 bits.",
    serialize: Number,
  }),
  valueType("RatingValue", () => ({
    value: local(required(GraphQLFloat), ({ value }: Rating) => Number(value)),
    min: local(required(GraphQLFloat), ({ scale_min }: Rating) => Number(scale_min)),
    max: local(required(GraphQLFloat), ({ scale_max }: Rating) => Number(scale_max)),
  })),
  valueType("MoneyValue", () => ({
    ...properties({ amount: required(nativeLeaf("Decimal")) }),
    currencyCode: local(text, ({ currency_code }: Money) => currency_code),
  })),
  valueType("LinkValue", () => properties({ text, url: required(nativeLeaf("URL")) })),
  valueType("RichTextValue", () => ({
    html: local(required(nativeLeaf("HTML")), treeToHtml),
    text: local(text, (tree: Tree) => richText.summarize(tree)),
    json: local(required(nativeLeaf("JSON")), (tree: Tree) => tree),
  })),
  valueType("MarkupValue", () => properties({ html: required(nativeLeaf("HTML")) })),
  valueType("TableValue", () =>
    properties({ header: required(listOf(GraphQLString)), rows: required(listOf(listOf(GraphQLString))) }),
  ),
  valueType("CountriesValue", () => properties({ only: listOf(GraphQLString), except: listOf(GraphQLString) })),
  valueType("ImageValue", () =>
    properties({ id: GraphQLID, url: nativeLeaf("URL"), alt: text, width: GraphQLInt, height: GraphQLInt }),
  ),
  measurement("Weight", WEIGHT_UNITS),
  measurement("Volume", VOLUME_UNITS),
  measurement("Dimension", DIMENSION_UNITS),
];

/** For a field type that doesn't point at resources. One that the app doesn't know is JSON. */
export function valueTypeFor(fieldType: string | undefined): GraphQLOutputType {
  const known = findFieldType(fieldType ?? "");
  const name = known ? (known.graphql?.type ?? "String") : "JSON";
  return name === "[String]"
    ? listOf(GraphQLString)
    : (VALUE_TYPES.find((type) => type.name === name) ?? nativeLeaf(name));
}

/** What its GraphQL type reads, from a canonical value. */
export function graphqlValue(fieldType: string, value: Json): Json {
  if (value === null) return null;
  return findServerSide(fieldType)?.toPublic(value) ?? findFieldType(fieldType)?.graphql?.from?.(value) ?? value;
}
