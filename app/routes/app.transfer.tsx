import type { ReactElement } from "react";
import { Transfer } from "~/features/transfer/components/transfer";
import { loadTransferPage } from "~/features/transfer/transfer-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { search }) => loadTransferPage(admin, search));

export default function Route(): ReactElement {
  const page = usePageData<typeof loader>();
  return <Transfer key={page.chosen} {...page} />;
}
