import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { Transfer } from "~/transfer/components/transfer";
import { loadTransferPage } from "~/transfer/transfer-pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { search }) => loadTransferPage(admin, search));

export default function Route(): ReactElement {
  const page = usePageData<typeof loader>();
  return <Transfer key={page.chosen} {...page} />;
}
