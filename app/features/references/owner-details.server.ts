// What an owner's page shows besides the references that it edits.
import { ownFieldsPageOf, type OwnFieldsPage } from "~/features/resource-fields/own-fields-page.server";
import { loadOwnerContent, type OwnerContent } from "~/features/resource-fields/owner-content.server";
import { themeEditorLinks } from "~/features/theme-code/theme-editor-links.server";
import type { Json } from "~/model/base/json";
import { numericId } from "~/model/base/resource";
import { referenceDescriber, summarizeReferences } from "~/model/content/references/describe-reference";
import { Pins } from "~/model/content/references/pins";
import { offersIn, type Offer } from "~/model/content/references/product-offer";
import { referenceFieldsIn, referenceKeysIn } from "~/model/content/references/references";
import { metafieldKeysOf, ownerState } from "~/model/content/resource-fields/owner-state";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { summarizeParts } from "~/model/content/resource-fields/summarize-values";
import type { ShopState } from "~/model/content/shop/shop-state";
import { batched } from "~/platform/shopify/client/batched.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { findVariantsOf } from "~/platform/shopify/owners/variants.server";
import { Resources, type Resource } from "~/platform/shopify/resources/resources.server";
import { requireScope, type Scope } from "~/platform/shopify/resources/scopes.server";
import { ownerPageOf, referencesOf, type OwnerPage } from "./owner-pages.server";

const MAX_VARIANTS_LISTED = 25;
const ORIGINALS = { isTranslated: false };

export interface OwnerEditorPage extends OwnerPage {
  own: OwnFieldsPage;
  /** The ids of the owners before and after it in the list. */
  neighbours: Record<"previous" | "next", string | undefined> | null;
  offers: Offer[];
  storeUrl: string;
  addBlockUrl: string;
  /** A product's, unless it has only the one that Shopify gives every product. */
  variants: { id: string; title: string; shows: string[] }[];
  hasMoreVariants: boolean;
  /** For a variant, its product with what that has. Shoppers see this first. */
  parent: { id: string; title: string; references: Json[]; shows: string[] } | null;
}

async function variantsOf(admin: Admin, state: ShopState, productId: string): Promise<Resource[]> {
  const keys = [...referenceKeysIn(state.schema, "variant"), ...metafieldKeysOf(recordedFields(state, "variant"))];
  return findVariantsOf(admin, productId, keys, MAX_VARIANTS_LISTED + 1);
}

/** What other features add to the page. */
interface Surroundings<Extra> {
  /** The search of the list that the merchant came from. */
  listQuery: (admin: Admin, state: ShopState) => Promise<string | null>;
  extra: (current: OwnerContent) => Extra;
}

/** Queries that don't wait for each other share a request. */
export async function loadOwnerEditorPage<Extra>(
  given: Admin,
  scope: Scope,
  id: string | undefined,
  { listQuery, extra }: Surroundings<Extra>,
): Promise<OwnerEditorPage & Extra> {
  const admin = batched(given);
  const current = await loadOwnerContent(admin, scope, id ?? "", ORIGINALS);
  const { state, owner } = current;
  const parent = owner.product
    ? loadOwnerContent(admin, requireScope("product"), owner.product.id, ORIGINALS)
    : Promise.resolve(undefined);
  const [page, own, product, found, neighbours] = await Promise.all([
    ownerPageOf(admin, state, scope, owner),
    ownFieldsPageOf(admin, current, parent),
    parent,
    scope.name === "product" ? variantsOf(admin, state, owner.id) : [],
    scope.connection
      ? listQuery(admin, state).then((query) => new Resources(admin, scope).neighboursOf(owner.id, query))
      : null,
  ]);

  const pins = new Pins(state);
  const describe = referenceDescriber(page.targets.value);
  const summarize = (references: Json[]): string[] => summarizeReferences(references.map(describe));
  const variantFields = recordedFields(state, "variant");
  const variants = found.slice(0, MAX_VARIANTS_LISTED).map((variant) => {
    const content = ownerState(state, variantFields, variant.metafields);
    const values = variantFields
      .flatMap((field) => summarizeParts(content, field))
      .map(({ label, text }) => `${label}: ${text}`);
    const references = referencesOf(pins, variant, referenceFieldsIn(state.schema, "variant"));
    return {
      id: numericId(variant.id),
      title: variant.product?.variantTitle ?? variant.title,
      shows: [...values, ...summarize(references)],
    };
  });
  const inherited = product ? referencesOf(pins, product.owner, referenceFieldsIn(state.schema, "product")) : [];
  return {
    ...page,
    ...extra(current),
    own,
    neighbours,
    offers: offersIn(state),
    storeUrl: state.storeUrl ?? "",
    addBlockUrl: themeEditorLinks().owner.product,
    variants: variants.length > 1 || variants.some(({ shows }) => shows.length > 0) ? variants : [],
    hasMoreVariants: found.length > variants.length,
    parent: product
      ? {
          id: numericId(product.owner.id),
          title: product.owner.title,
          references: inherited,
          shows: summarize(inherited),
        }
      : null,
  };
}
