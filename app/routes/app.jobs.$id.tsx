import type { ReactElement } from "react";
import { JobReport } from "~/features/activity/components/job-report";
import { loadJobPage } from "~/features/activity/job-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { params, search }) => loadJobPage(admin, params.id, search));

export default function Route(): ReactElement {
  return <JobReport {...usePageData<typeof loader>()} />;
}
