import { addProduct, type ProductDetails } from "../shops/products.ts";
import { addResource, type ShopData } from "../shops/shop.ts";

const tea = { productType: "Tea", vendor: "Leaf & Kettle", tags: ["loose-leaf"] };
const teaware = { productType: "Teaware", vendor: "Harbour Pottery", tags: ["stoneware"] };

const PRODUCTS: ProductDetails[] = [
  {
    ...tea,
    handle: "green-tea",
    title: "Green tea",
    price: "14.00",
    picture: "tin-140",
    variants: ["100 g", "250 g"],
    description: "A fresh, grassy sencha from the first spring harvest. 100 g makes about forty cups.",
  },
  {
    ...teaware,
    handle: "plain-mug",
    title: "Plain mug",
    price: "18.00",
    picture: "mug-210",
    description: "A 350 ml stoneware mug with a matt glaze.",
  },
  { ...teaware, handle: "draft-teapot", title: "Draft teapot", price: "46.00", picture: "pot-20", status: "DRAFT" },
  {
    ...tea,
    handle: "earl-grey",
    title: "Earl Grey",
    price: "12.00",
    picture: "tin-260",
    description: "Black tea with cold-pressed bergamot. 100 g.",
  },
  // A namesake, which only its picture and handle tell apart.
  {
    ...tea,
    handle: "earl-grey-decaf",
    title: "Earl Grey",
    price: "13.00",
    picture: "tin-40",
    description: "The same bergamot blend, without the caffeine. 100 g.",
  },
];

export function fillerProduct(number: number): ProductDetails {
  return { ...tea, handle: `blend-${number}`, title: `Blend ${number}`, price: "9.00", picture: `tin-${number % 360}` };
}

export function addCatalog(shop: ShopData): void {
  const products = PRODUCTS.map((product) => addProduct(shop, product));
  const idsOf = (type: string): string[] =>
    products.filter(({ productType }) => productType === type).map(({ id }) => id);
  addResource(shop, "Collection", { handle: "teas", title: "Teas", onOnlineStore: true, productIds: idsOf("Tea") });
  addResource(shop, "Collection", {
    handle: "winter-sale",
    title: "Winter sale",
    onOnlineStore: false,
    productIds: idsOf("Teaware"),
  });
}
