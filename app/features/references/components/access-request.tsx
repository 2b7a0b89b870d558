import { useRevalidator } from "@remix-run/react";
import type { ReactElement } from "react";
import type { AccessNeeded } from "~/platform/shopify/access/require-access.server";
import { useAccessRequest } from "~/ui/actions/use-access-request";
import { AdminPage } from "~/ui/page/admin-page";
import { EmptyCard } from "~/ui/page/empty-card";

export function AccessRequest({ accessScope, scope }: AccessNeeded): ReactElement {
  const requestAccess = useAccessRequest();
  const { revalidate, state } = useRevalidator();
  const plural = scope.plural.toLowerCase();
  const action = {
    content: "Allow access",
    loading: state === "loading",
    onAction: () => void requestAccess(accessScope).then(revalidate),
  };
  return (
    <AdminPage title={scope.plural} backAction={{ content: "Products", url: "/app/owners/product" }} readOnly={null}>
      <EmptyCard heading={`Global Fields has no access to your ${plural}`} action={action}>
        It needs access to list them and to save their fields. It never sends {plural} to the storefront. It keeps the
        values that you change here, so that you can undo that, and keeps no other copy.
      </EmptyCard>
    </AdminPage>
  );
}
