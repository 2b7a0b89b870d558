import type { ReactElement } from "react";
import { Home } from "~/features/home/components/home";
import { loadHomePage } from "~/features/home/home-page.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadHomePage);

export default function Route(): ReactElement {
  return <Home {...usePageData<typeof loader>()} />;
}
