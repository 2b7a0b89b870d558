import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { Home } from "~/home/components/home";
import { loadHomePage } from "~/home/home-page.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader(loadHomePage);

export default function Route(): ReactElement {
  return <Home {...usePageData<typeof loader>()} />;
}
