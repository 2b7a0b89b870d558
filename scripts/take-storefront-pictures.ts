import type { Page } from "@playwright/test";
import { CLOSEST_PRODUCT } from "../sandbox/storefront/extension.ts";

const SETTLE_MS = 800;
const COLUMN = { width: 640, height: 860 };
const LAYOUTS: Record<string, string>[] = [
  { global_name: "features", layout: "badges_filled" },
  { global_name: "features", layout: "badges_stacked" },
  { global_name: "faq", layout: "accordion", first_open: "true" },
  { global_name: "care", layout: "tabs" },
  { global_name: "care", layout: "cards" },
  { global_name: "size_guides", layout: "plain" },
];

/** For the shop at `origin`, which has the templates for badges and a size guide, and its badges on the green tea. */
export async function takeStorefrontPictures(page: Page, origin: string, folder: string): Promise<void> {
  const app = page.frameLocator("iframe[name=app-iframe]");
  const press = (name: string): Promise<void> => app.getByRole("button", { name, exact: true }).first().click();
  const visit = async (path: string): Promise<void> => {
    await page.goto(origin + path);
    await page.waitForTimeout(SETTLE_MS);
  };
  const addBlock = (template: string, settings: Record<string, string>): Promise<unknown> =>
    page.evaluate(async ([path, form]) => (await fetch(path, { method: "POST", body: new URLSearchParams(form) })).ok, [
      `/admin/themes/current/editor?template=${template}`,
      settings,
    ] as const);

  for (const template of ["FAQ", "Care instructions"]) {
    await visit("/admin/apps/global-fields/app");
    await press(`Use template: ${template}`);
    await app.getByLabel("Layout").waitFor();
  }
  for (const [name, button, product] of [
    ["faq", "Add to products", "Green tea"],
    ["features", "Add to products: Handmade", "earl-grey-decaf"],
  ] as const) {
    await visit(`/admin/apps/global-fields/app/globals/${name}`);
    await press(button);
    await app.getByRole("dialog").getByText(product).first().click();
    await press("Add to 1 product");
    await app.getByText("Added to 1 product").waitFor();
  }
  await addBlock("collection", { _handle: "card", _card: "1", product: CLOSEST_PRODUCT });
  for (const settings of LAYOUTS) await addBlock("page", { _handle: "global", in_html: "true", ...settings });

  await visit("/products/green-tea");
  await page.screenshot({ path: `${folder}/storefront.png`, clip: { x: 0, y: 0, width: 1280, height: 780 } });
  await visit("/collections/teas");
  await page.screenshot({ path: `${folder}/cards.png`, clip: { x: 100, y: 0, width: 1080, height: 580 } });

  const viewport = page.viewportSize() ?? COLUMN;
  await page.setViewportSize(COLUMN);
  const columns = [];
  for (const look of ["theme=dawn&scheme=dark", "theme=horizon&scheme=light"]) {
    await visit(`/pages/about?${look}`);
    await page.addStyleTag({ content: "h1{display:none} main{height:1200px}" });
    columns.unshift(
      `<img src="data:image/png;base64,${(await page.locator("main").screenshot()).toString("base64")}">`,
    );
  }
  await page.setViewportSize({ width: COLUMN.width * 2, height: 1200 });
  await page.setContent(`<body style="display:flex;margin:0">${columns.join("")}`);
  await page.screenshot({ path: `${folder}/layouts.png` });
  await page.setViewportSize(viewport);
}
