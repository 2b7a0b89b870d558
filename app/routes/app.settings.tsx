import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { Settings } from "~/features/settings/components/settings";
import { loadSettingsPage } from "~/features/settings/settings-page.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadSettingsPage);

export default function Route(): ReactElement {
  return <Settings key={useLocation().key} {...usePageData<typeof loader>()} />;
}
