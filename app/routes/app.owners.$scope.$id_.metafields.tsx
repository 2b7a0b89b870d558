import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { ifGranted } from "~/references/access.server";
import { AccessRequest } from "~/references/components/access-request";
import { RawMetafields } from "~/references/components/raw-metafields";
import { loadMetafieldsPage } from "~/references/owner-pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params }) =>
  ifGranted(admin, params.scope, (scope) => loadMetafieldsPage(admin, scope, params.id)),
);

export default function Route(): ReactElement {
  const data = usePageData<typeof loader>();

  return "accessScope" in data ? <AccessRequest {...data} /> : <RawMetafields {...data} />;
}
