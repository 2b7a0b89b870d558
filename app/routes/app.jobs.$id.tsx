import type { ReactElement } from "react";
import { JobReport } from "~/jobs/components/job-report";
import { loadJobPage } from "~/jobs/job-pages.server";
import { usePageData } from "~/components/use-page-data";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params, search }) => loadJobPage(admin, params.id, search));

export default function Route(): ReactElement {
  return <JobReport {...usePageData<typeof loader>()} />;
}
