import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { OwnersList } from "~/references/components/owners-list";
import { loadOwnersPage } from "~/references/owner-pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params, search }) => loadOwnersPage(admin, params.scope, search));

export default function Route(): ReactElement {
  return <OwnersList {...usePageData<typeof loader>()} />;
}
