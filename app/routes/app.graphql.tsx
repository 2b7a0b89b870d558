import type { ReactElement } from "react";
import { Explorer } from "~/features/typed-graphql/components/explorer";
import { loadExplorerPage } from "~/features/typed-graphql/explorer-page.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadExplorerPage);

export default function Route(): ReactElement {
  return <Explorer {...usePageData<typeof loader>()} />;
}
