import type { ReactElement } from "react";
import { ScheduleDetails } from "~/features/schedules/components/schedule-details";
import { loadSchedulePage } from "~/features/schedules/schedule-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { params }) => loadSchedulePage(admin, params.name));

export default function Route(): ReactElement {
  return <ScheduleDetails {...usePageData<typeof loader>()} />;
}
