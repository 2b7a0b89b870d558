import type { ReactElement } from "react";
import { loadActivityPage } from "~/features/activity/activity-page.server";
import { Activity } from "~/features/activity/components/activity";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { search }) => loadActivityPage(admin, search));

export default function Route(): ReactElement {
  return <Activity {...usePageData<typeof loader>()} />;
}
