import type { ReactElement } from "react";
import { Activity } from "~/history/components/activity";
import { loadActivityPage } from "~/history/activity-page.server";
import { usePageData } from "~/components/use-page-data";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { search }) => loadActivityPage(admin, search));

export default function Route(): ReactElement {
  return <Activity {...usePageData<typeof loader>()} />;
}
