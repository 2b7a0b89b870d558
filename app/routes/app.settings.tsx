import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { Settings } from "~/settings/components/settings";
import { loadSettingsPage } from "~/settings/settings-page.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader(loadSettingsPage);

export default function Route(): ReactElement {
  return <Settings key={useLocation().key} {...usePageData<typeof loader>()} />;
}
