import { drawIcon, ICONS } from "../cdn/pictures.ts";
import { addFile } from "../shops/files.ts";
import { addResource, type ShopData } from "../shops/shop.ts";
import { addGardens } from "./gardens.ts";

function addFiles(shop: ShopData): void {
  for (const [filename, [alt]] of Object.entries(ICONS)) {
    const bytes = Buffer.from(drawIcon(filename) ?? "");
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
