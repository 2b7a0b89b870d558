import type { ReactElement } from "react";
import { loadAssignPage } from "~/features/assign/assign.server";
import { AssignForm } from "~/features/assign/components/assign-form";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadAssignPage);

export default function Route(): ReactElement {
  return <AssignForm {...usePageData<typeof loader>()} />;
}
