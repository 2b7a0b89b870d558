import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { ifGranted } from "~/references/access.server";
import { AccessRequest } from "~/references/components/access-request";
import { OwnersList } from "~/references/components/owners-list";
import { loadOwnersPage } from "~/references/owner-pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params, search }) =>
  ifGranted(admin, params.scope, (scope) => loadOwnersPage(admin, scope, search)),
);

export default function Route(): ReactElement {
  const data = usePageData<typeof loader>();

  return "accessScope" in data ? <AccessRequest {...data} /> : <OwnersList {...data} />;
}
