import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { GridEditor } from "~/features/grid/components/grid-editor";
import { SECTION } from "~/features/grid/grid";
import { loadGridPage } from "~/features/grid/grid-pages.server";
import { AccessRequest } from "~/features/references/components/access-request";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { ifGranted } from "~/platform/shopify/access/require-access.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { params: { kind, name = "" } }) =>
  kind === SECTION
    ? loadGridPage(admin, `${SECTION}:${name}`)
    : ifGranted(admin, kind, (scope) => loadGridPage(admin, scope.name)),
);

export default function Route(): ReactElement {
  const data = usePageData<typeof loader>();
  const { key } = useLocation();
  return "accessScope" in data ? <AccessRequest {...data} /> : <GridEditor key={key} {...data} />;
}
