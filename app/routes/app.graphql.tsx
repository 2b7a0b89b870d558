import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { Explorer } from "~/custom-data/components/explorer";
import { loadExplorerPage } from "~/custom-data/explorer-page.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader(loadExplorerPage);

export default function Route(): ReactElement {
  return <Explorer {...usePageData<typeof loader>()} />;
}
