import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { ValuesEditor } from "~/globals/components/values-editor";
import { loadValuesPage } from "~/globals/pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params }) => loadValuesPage(admin, params.name));

export default function Route(): ReactElement {
  return <ValuesEditor key={useLocation().key} {...usePageData<typeof loader>()} />;
}
