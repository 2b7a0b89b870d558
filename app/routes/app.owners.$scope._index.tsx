import type { ReactElement } from "react";
import { OwnerList } from "~/features/assign/components/owner-list";
import { loadOwnersPage } from "~/features/assign/owners-page.server";
import { AccessRequest } from "~/features/references/components/access-request";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { ifGranted } from "~/platform/shopify/access/require-access.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { params, search }) =>
  ifGranted(admin, params.scope, (scope) => loadOwnersPage(admin, scope, search)),
);

export default function Route(): ReactElement {
  const data = usePageData<typeof loader>();
  return "accessScope" in data ? <AccessRequest {...data} /> : <OwnerList key={data.scope.name} {...data} />;
}
