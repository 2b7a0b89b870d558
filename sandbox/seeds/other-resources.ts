import { addFile } from "../shops/files.ts";
import { addResource, type ShopData } from "../shops/shop.ts";
import { addGardens } from "./gardens.ts";

const ICONS = {
  "organic.svg": ["A leaf", '<path d="M22 72C18 38 42 20 76 20c2 36-16 58-54 52zM18 80l38-38"/>'],
  "vegan.svg": [
    "A sprout",
    '<path d="M48 82V50M48 56C28 58 16 46 16 28c20-2 32 8 32 28zM48 48c0-20 12-32 32-30 0 20-12 32-32 30zM30 82h36"/>',
  ],
  "fair-trade.svg": [
    "Scales",
    '<path d="M48 16v64M32 80h32M20 28h56M20 28 8 56c4 10 20 10 24 0zM76 28 64 56c4 10 20 10 24 0z"/>',
  ],
} as const;

function addFiles(shop: ShopData): void {
  for (const [filename, [alt, shapes]] of Object.entries(ICONS)) {
    const style = 'fill="none" stroke="#3f7a55" stroke-width="6" stroke-linecap="round" stroke-linejoin="round"';
    const bytes = Buffer.from(
      `<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="0 0 96 96" ${style}>${shapes}</svg>`,
    );
    addFile(shop, { filename, alt, bytes, mimeType: "image/svg+xml", isImage: true, readyAt: 0 });
  }
  const bytes = Buffer.from("Green tea: 75 °C, two minutes.\n");
  addFile(shop, { filename: "brewing-guide.txt", alt: "", bytes, mimeType: "text/plain", isImage: false, readyAt: 0 });
}

/** What a store has besides its catalog. */
export function addOtherResources(shop: ShopData): void {
  addResource(shop, "Page", { handle: "about", title: "About us", isPublished: true });
  addResource(shop, "Page", { handle: "wholesale", title: "Wholesale", isPublished: false });
  const { id: blogId } = addResource(shop, "Blog", { handle: "journal", title: "Journal" });
  addResource(shop, "Article", { blogId, handle: "how-to-brew", title: "How to brew green tea", isPublished: true });
  addResource(shop, "Article", { blogId, handle: "spring-harvest", title: "Spring harvest", isPublished: false });
  addResource(shop, "Customer", { displayName: "Sample Customer" });
  addResource(shop, "Order", { name: "#1001" });
  addFiles(shop);
  addGardens(shop);
}
