import type { ReactElement } from "react";
import { Health } from "~/usage/components/health";
import { loadHealthPage } from "~/usage/health.server";
import { usePageData } from "~/components/use-page-data";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader(loadHealthPage);

export default function Route(): ReactElement {
  return <Health {...usePageData<typeof loader>()} />;
}
