import type { ReactElement } from "react";
import { Health } from "~/features/health/components/health";
import { loadHealthPage } from "~/features/health/health.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadHealthPage);

export default function Route(): ReactElement {
  return <Health {...usePageData<typeof loader>()} />;
}
