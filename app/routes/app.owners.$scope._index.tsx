import type { ReactElement } from "react";
import { AccessRequest } from "~/features/references/components/access-request";
import { OwnersList } from "~/features/references/components/owners-list";
import { loadOwnersPage } from "~/features/references/owner-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { ifGranted } from "~/platform/shopify/access.server";
import { usePageData } from "~/ui/use-page-data";

export const loader = adminLoader((admin, { params, search }) =>
  ifGranted(admin, params.scope, (scope) => loadOwnersPage(admin, scope, search)),
);

export default function Route(): ReactElement {
  const data = usePageData<typeof loader>();

  return "accessScope" in data ? <AccessRequest {...data} /> : <OwnersList {...data} />;
}
