import type { ReactElement } from "react";
import { AssignForm } from "~/assign/components/assign-form";
import { loadAssignPage } from "~/assign/assign.server";
import { usePageData } from "~/components/use-page-data";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader(loadAssignPage);

export default function Route(): ReactElement {
  return <AssignForm {...usePageData<typeof loader>()} />;
}
