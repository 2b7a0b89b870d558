import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { ifGranted } from "~/references/access.server";
import { AccessRequest } from "~/references/components/access-request";
import { OwnerEditor } from "~/references/components/owner-editor";
import { loadOwnerPage } from "~/references/owner-pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params }) =>
  ifGranted(admin, params.scope, (scope) => loadOwnerPage(admin, scope, params.id)),
);

export default function Route(): ReactElement {
  const data = usePageData<typeof loader>();
  const { key } = useLocation();
  return "accessScope" in data ? <AccessRequest {...data} /> : <OwnerEditor key={key} {...data} />;
}
