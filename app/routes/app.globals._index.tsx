import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { GlobalsList } from "~/globals/components/globals-list";
import { loadGlobalsPage } from "~/globals/pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader(loadGlobalsPage);

export default function Route(): ReactElement {
  return <GlobalsList key={useLocation().key} {...usePageData<typeof loader>()} />;
}
