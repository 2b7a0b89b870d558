import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { ValuesEditor } from "~/features/content/components/values-editor";
import { loadValuesPage } from "~/features/content/pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/use-page-data";

export const loader = adminLoader((admin, { params }) => loadValuesPage(admin, params.name));

export default function Route(): ReactElement {
  return <ValuesEditor key={useLocation().key} {...usePageData<typeof loader>()} />;
}
