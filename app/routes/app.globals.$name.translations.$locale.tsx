import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { ScheduledTranslationEditor } from "~/features/schedules/components/scheduled-translation-editor";
import { loadTranslationPage } from "~/features/schedules/schedule-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { params, search }) =>
  loadTranslationPage(admin, params, search.get("schedule")),
);

export default function Route(): ReactElement {
  return <ScheduledTranslationEditor key={useLocation().key} {...usePageData<typeof loader>()} />;
}
