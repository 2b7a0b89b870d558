// What an owner's page shows besides the references that it edits.
import { z } from "zod";
import type { Json } from "~/model/base/json";
import { numericId } from "~/model/base/resource";
import { jsonShape } from "~/model/content/definitions/schema-format";
import { resolveReferences } from "~/model/content/public/resolve";
import { referenceDescriber, summarizeReferences } from "~/model/content/references/describe-reference";
import { Pins } from "~/model/content/references/pins";
import { offersIn, type Offer } from "~/model/content/references/product-offer";
import { referenceFieldsIn, referenceKey } from "~/model/content/references/references";
import { fixedWords } from "~/model/render/fixed-words";
import { renderBlock } from "~/model/render/render-block";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { findVariantsOf } from "~/platform/shopify/owners/variants.server";
import { requireScope, type Scope } from "~/platform/shopify/resources/scopes.server";
import { contentIn } from "~/projections/storefront/overlays.server";
import { getSnapshot } from "~/projections/storefront/snapshot-store.server";
import { ownerPageOf, referencesOf, requireOwner, type OwnerPage } from "./owner-pages.server";

const MAX_VARIANTS_LISTED = 25;

export interface OwnerEditorPage extends OwnerPage {
  offers: Offer[];
  storeUrl: string;
  /** A product's, unless it has only the one that Shopify gives every product. */
  variants: { id: string; title: string; shows: string[] }[];
  hasMoreVariants: boolean;
  /** For a variant, its product with what that has. Shoppers see this first. */
  parent: { id: string; title: string; references: Json[]; shows: string[] } | null;
}

export async function loadOwnerEditorPage(admin: Admin, scope: Scope, id = ""): Promise<OwnerEditorPage> {
  const state = await loadShopState(admin);
  const page = await ownerPageOf(admin, state, scope, id);
  const pins = new Pins(state);
  const describe = referenceDescriber(page.targets.value);
  const summarize = (references: Json[]): string[] => summarizeReferences(references.map(describe));

  const variantFields = referenceFieldsIn(state.schema, "variant");
  const variantKeys = variantFields.map(referenceKey);
  const found =
    scope.name === "product" ? await findVariantsOf(admin, page.owner.id, variantKeys, MAX_VARIANTS_LISTED + 1) : [];
  const variants = found.slice(0, MAX_VARIANTS_LISTED).map((variant) => ({
    id: numericId(variant.id),
    title: variant.product?.variantTitle ?? variant.title,
    shows: summarize(referencesOf(pins, variant, variantFields)),
  }));

  const productFields = referenceFieldsIn(state.schema, "product");
  const productId = page.owner.product?.id;
  const product = productId && (await requireOwner(admin, requireScope("product"), productId, productFields));
  const inherited = product ? referencesOf(pins, product, productFields) : [];
  return {
    ...page,
    offers: offersIn(state),
    storeUrl: state.storeUrl ?? "",
    variants: variants.length > 1 || variants.some(({ shows }) => shows.length > 0) ? variants : [],
    hasMoreVariants: found.length > variants.length,
    parent: product
      ? { id: numericId(product.id), title: product.title, references: inherited, shows: summarize(inherited) }
      : null,
  };
}

export const previewReferencesShape = z.object({ references: z.array(jsonShape).max(5000) });

/** What a block with no settings prints for these references. It is made from what the storefront is served. */
export async function previewReferences(
  { shop }: Admin,
  { references }: z.infer<typeof previewReferencesShape>,
): Promise<string> {
  const { value: snapshot } = await getSnapshot(shop);
  const content = contentIn(snapshot, undefined);
  const locale = snapshot.locales[0] ?? "en";
  return renderBlock(content, resolveReferences(content, references), "auto", { ...fixedWords(locale), locale });
}
