import type { ReactElement } from "react";
import { AccessRequest } from "~/features/references/components/access-request";
import { RawMetafields } from "~/features/references/components/raw-metafields";
import { loadMetafieldsPage } from "~/features/references/owner-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { ifGranted } from "~/platform/shopify/access/require-access.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { params }) =>
  ifGranted(admin, params.scope, (scope) => loadMetafieldsPage(admin, scope, params.id)),
);

export default function Route(): ReactElement {
  const data = usePageData<typeof loader>();

  return "accessScope" in data ? <AccessRequest {...data} /> : <RawMetafields {...data} />;
}
