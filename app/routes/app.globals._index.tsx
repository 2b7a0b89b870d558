import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { GlobalsList } from "~/features/content/components/globals-list";
import { loadGlobalsPage } from "~/features/content/pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/use-page-data";

export const loader = adminLoader(loadGlobalsPage);

export default function Route(): ReactElement {
  return <GlobalsList key={useLocation().key} {...usePageData<typeof loader>()} />;
}
