import type { ReactElement } from "react";
import { TimelinePage } from "~/features/schedules/components/timeline";
import { loadTimeline } from "~/features/schedules/schedule-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadTimeline);

export default function Route(): ReactElement {
  return <TimelinePage {...usePageData<typeof loader>()} />;
}
