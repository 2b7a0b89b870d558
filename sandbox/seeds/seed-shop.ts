import { z } from "zod";
import { addProduct } from "../shops/products.ts";
import { gid, nextId, type Resource, type ShopData } from "../shops/shop.ts";
import { addCatalog, fillerProduct } from "./catalog.ts";
import { addProductFields } from "./demo-fields.ts";
import { themeBlocksFor } from "./demo-theme.ts";
import { linkTeaToGarden } from "./gardens.ts";
import { addOtherResources } from "./other-resources.ts";
import { writeContent } from "./write-content.ts";

export const SEEDED_SHOPS = ["demo", "legacy", "empty"] as const;

export const seedOptionsSchema = z.strictObject({
  name: z.string().regex(/^(?!app$|cdn$)[a-z][a-z0-9-]{0,50}$/),
  seed: z.enum(SEEDED_SHOPS),
  extraProducts: z.int().min(0).max(100_000).optional(),
  /** Adds the product `sampler`, with this many variants. */
  samplerVariants: z.int().min(1).max(2048).optional(),
  plan: z.enum(["standard", "plus"]).optional(),
  productFields: z.boolean().optional(),
});

const TITLES = { demo: "Leaf & Kettle", legacy: "Old Mill Tea", empty: "New Leaf Tea" };
// Ids are unique across shops, as on Shopify, so one shop's id never happens to work in another.
const IDS_PER_SHOP = 10_000_000;

export function seedShop(
  {
    name,
    seed,
    plan,
    extraProducts = 0,
    samplerVariants,
    productFields = name === "demo",
  }: z.infer<typeof seedOptionsSchema>,
  { port, ordinal }: { port: number; ordinal: number },
): ShopData {
  const lastId = (ordinal + 1) * IDS_PER_SHOP;
  const id = gid("Shop", lastId);
  const resources = new Map<string, Resource>([[id, { kind: "Shop", id, metafields: [] }]]);
  const shop: ShopData = {
    name,
    title: TITLES[seed],
    plan,
    ...(seed === "demo" && { hasReviewAccess: true }),
    ...(seed === "legacy" && { hasLegacyTheme: true }),
    id,
    lastId,
    resources,
    definitions: [],
    metaobjectDefinitions: [],
    themeBlocks: [],
    installation: null,
  };
  addCatalog(shop);
  addOtherResources(shop);
  for (let number = 1; number <= extraProducts; number += 1) addProduct(shop, fillerProduct(number));
  if (samplerVariants)
    addProduct(shop, {
      title: "Sampler",
      variants: Array.from({ length: samplerVariants }, (_unused, index) => `No. ${index + 1}`),
    });
  if (seed !== "empty") writeContent({ port }, shop, seed === "demo" ? "app" : "accentuate");
  if (seed === "demo") linkTeaToGarden(shop);
  if (seed === "demo") shop.themeBlocks = themeBlocksFor(name).map((block) => ({ ...block, id: nextId(shop) }));
  // Tests make copies of the demo, and add the fields that they need.
  if (seed === "demo" && productFields) addProductFields(shop);
  return shop;
}
