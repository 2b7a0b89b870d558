/** A value of these types says nothing by itself, such as "8 cm", so it is printed with its field's label. */
export const LABELLED_TYPES = [
  ...[
    "boolean",
    "integer",
    "decimal",
    "money",
    "rating",
    "weight",
    "volume",
    "dimension",
    "date",
    "date_time",
    "color",
  ],
  ...["product", "variant", "collection", "page", "blog", "article", "metaobject"],
];
