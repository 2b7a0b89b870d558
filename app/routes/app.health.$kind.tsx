import type { ReactElement } from "react";
import { UsageList } from "~/usage/components/usage-list";
import { faultSubject, loadUsagePage } from "~/usage/usage-pages.server";
import { usePageData } from "~/components/use-page-data";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params, search }) =>
  loadUsagePage(admin, faultSubject(params.kind, search.get("only")), search.get("after")),
);

export default function Route(): ReactElement {
  return <UsageList {...usePageData<typeof loader>()} />;
}
