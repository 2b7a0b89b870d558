import type { ReactElement } from "react";
import { AccessRequest } from "~/features/references/components/access-request";
import { OwnersList } from "~/features/references/components/owners-list";
import { loadOwnersPage, type OwnersPage } from "~/features/references/owner-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { ifGranted } from "~/platform/shopify/access/require-access.server";
import { usePageData } from "~/ui/page/use-page-data";
import { ProductList } from "~/features/assign/components/product-list";
import { loadProductsPage, type ProductsPage } from "~/features/assign/products-page.server";

export const loader = adminLoader((admin, { params, search }) =>
  ifGranted<OwnersPage | ProductsPage>(admin, params.scope, (scope) =>
    scope.name === "product" ? loadProductsPage(admin, search) : loadOwnersPage(admin, scope, search),
  ),
);

export default function Route(): ReactElement {
  const data = usePageData<typeof loader>();

  if ("offers" in data) return <ProductList {...data} />;
  return "accessScope" in data ? <AccessRequest {...data} /> : <OwnersList {...data} />;
}
