import type { ReactElement } from "react";
import { ImportReport } from "~/features/transfer/components/import-report";
import { loadImportPage } from "~/features/transfer/transfer-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { params, search }) => loadImportPage(admin, params.id ?? "", search));

export default function Route(): ReactElement {
  return <ImportReport {...usePageData<typeof loader>()} />;
}
