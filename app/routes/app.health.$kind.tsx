import type { ReactElement } from "react";
import { UsageList } from "~/features/where-used/components/usage-list";
import { faultSubject, loadUsagePage } from "~/features/where-used/usage-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { params, search }) =>
  loadUsagePage(admin, faultSubject(params.kind, search.get("only")), search.get("after")),
);

export default function Route(): ReactElement {
  return <UsageList {...usePageData<typeof loader>()} />;
}
