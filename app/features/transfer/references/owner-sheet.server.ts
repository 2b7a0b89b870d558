// What all sheets with a row for each product or other owner have in common.
import { hasNamespace } from "~/model/content/definitions/schema";
import { SCOPES, type Scope } from "~/platform/shopify/resources/scopes.server";
import { fold, isKnown, type Cell } from "../files/sheet";
import { COMMAND } from "../planning/commands";
import type { Dataset, Evidence, SheetTop } from "../planning/dataset";
import { metafieldHeading, nameFinder, productSheetIn, type Named } from "../planning/headings";
import { HANDLE, ID, SKU } from "./owner-rows.server";
import { OPTIONS, VARIANT_COMMAND } from "./read-owner-rows.server";
import type { SheetOwner } from "./sheet-owners.server";

/** There for people to read. It is never imported. */
const TITLE = "Title";
/** What people name a product by, which doesn't tell it from the others. */
const NOT_UNIQUE = /^((product|variant|collection|page|blog|article)s?[ _]?)?(title|name|sku|barcode)?$/;

/** What Shopify itself keeps of a product, or what only describes a row. */
const BUILT_IN =
  /^(_.*|(variant|image|seo|google shopping|option ?\d?) .*|((product|collection|page|blog|article) )?(id|title|name|type|category|url|link)|vendor|tags|price|sku|barcode|description|body( \(?html\)?)?|row #|top row|(created|updated) at)$/;

export function isBuiltIn(heading: string): boolean {
  return BUILT_IN.test(fold(heading));
}

export function ownerHeadings({ identity }: Scope): string[] {
  return [ID, ...(identity ? [HANDLE, TITLE] : [])];
}

/** The long form of an ID is one that Excel can't round. */
export function ownerCells({ identity }: Scope, { id, handle, title }: SheetOwner): Cell[] {
  return [id, ...(identity ? [handle, title] : [])];
}

/** Gives a column for a heading that is no field's, or nothing. `isForeign` says that the sheet is Shopify's or Matrixify's. */
export type OtherColumn = (heading: string, isForeign: boolean) => string | undefined;

const namesOwners = ({ connection }: Scope, columns: (string | undefined)[]): boolean =>
  !connection || [ID, HANDLE, SKU].some((column) => columns.includes(column));

function columnFinder(scope: Scope, fields: Named[], other?: OtherColumn): Dataset["columnsIn"] {
  const naming: Named[] = [
    { id: ID, names: [ID, "_id", `${scope.label} ID`] },
    { id: HANDLE, names: [HANDLE, "_handle", "URL handle", `${scope.label} handle`] },
    { id: TITLE, names: [TITLE] },
    { id: COMMAND, names: ["Command"] },
    ...(scope.name === "variant"
      ? [{ id: SKU, names: [SKU, "SKU", "_sku"] }, ...[VARIANT_COMMAND, ...OPTIONS].map((id) => ({ id, names: [id] }))]
      : []),
  ];
  const find = nameFinder([...naming, ...fields]);
  const findKey = nameFinder(fields.map(({ id, names }) => ({ id, names: names.filter(hasNamespace) })));
  const isField = (column: string | undefined): boolean =>
    column !== undefined && !naming.some(({ id }) => id === column);
  return (headings) => {
    // In Matrixify's product sheet, the plain ID and metafields are the product's.
    const has = (pattern: RegExp): boolean => headings.some((heading) => pattern.test(fold(heading)));
    const isOfProducts =
      scope.name === "variant" &&
      (has(/^option1 value$/) || (has(/^variant id$/) && has(/^(id|variant metafield.*)$/)));
    const isForeign = productSheetIn(headings) !== undefined;
    const columns = headings.map((heading) => {
      const metafield = metafieldHeading(heading);
      if (!metafield) {
        const column = isOfProducts && fold(heading) === "id" ? undefined : find(heading);
        // There, “Vendor” or “Tags” is the product's own, whatever a field is called.
        return isForeign && isField(column) && isBuiltIn(heading) ? undefined : (column ?? other?.(heading, isForeign));
      }
      const owner = metafield.scope ?? (isOfProducts ? "product" : scope.name);
      return owner === scope.name ? (findKey(metafield.key) ?? other?.(heading, true)) : undefined;
    });
    if (!columns.some(isField)) return [];
    if (namesOwners(scope, columns)) return columns;
    if (!columns.filter(isKnown).some(isField)) return [];
    const title = headings.findIndex(
      (heading, index) => heading && !isField(columns[index]) && NOT_UNIQUE.test(fold(heading)),
    );
    return title < 0 || !scope.identity ? [] : columns.with(title, TITLE);
  };
}

/** The scopes that a column's long IDs are of. */
export function scopesOfIds(ids: string[]): Scope[] {
  const types = new Set(ids.flatMap((id) => /^gid:\/\/shopify\/(\w+)\//.exec(id)?.[1] ?? []));
  return SCOPES.filter(({ typeName }) => types.has(typeName));
}

function examine(scope: Scope, { headings, columns, cellsIn }: SheetTop): Evidence {
  if (!namesOwners(scope, columns)) {
    const plural = scope.plural.toLowerCase();
    return {
      request: `This sheet seems to give content to ${plural}, but the column “${headings[columns.indexOf(TITLE)] ?? ""}” can't tell ${plural} apart. Add a column Handle or ID, as in an export.`,
    };
  }
  const named = scopesOfIds(cellsIn(ID));
  if (named[0] && !named.includes(scope)) return { objection: `a sheet of ${named[0].plural.toLowerCase()}` };
  if (!scope.hasProduct && productSheetIn(headings)) return { objection: productSheetIn(headings) };
  if (!scope.connection && cellsIn(HANDLE).length > 0) return { objection: "a sheet of things that have handles" };
  const namesScope = headings.some((heading, index) => columns[index] && metafieldHeading(heading)?.scope);
  const isOfProducts = scope.hasProduct === true && productSheetIn(headings) !== undefined;
  return { isOwn: named.length > 0 || namesScope || isOfProducts };
}

export function ownerSheet(
  scope: Scope,
  fields: Named[],
  other?: OtherColumn,
): Pick<Dataset, "columnsIn" | "qualifiers" | "examine"> {
  return {
    columnsIn: columnFinder(scope, fields, other),
    qualifiers: (headings) => ({
      replacesLists: true,
      descriptive:
        scope.isCustomerData || productSheetIn(headings)
          ? ["status", "hiding", "language", "place", "time"]
          : ["status"],
    }),
    examine: (top) => examine(scope, top),
  };
}
