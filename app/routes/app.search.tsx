import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { SearchPage } from "~/features/search/components/search-page";
import { loadSearchPage } from "~/features/search/search-actions.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadSearchPage);

export default function Route(): ReactElement {
  return <SearchPage key={useLocation().key} {...usePageData<typeof loader>()} />;
}
