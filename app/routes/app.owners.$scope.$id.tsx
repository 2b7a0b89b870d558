import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { OwnerEditor } from "~/references/components/owner-editor";
import { loadOwnerPage } from "~/references/owner-pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params }) => loadOwnerPage(admin, params.scope, params.id));

export default function Route(): ReactElement {
  return <OwnerEditor key={useLocation().key} {...usePageData<typeof loader>()} />;
}
