import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { ImportReport } from "~/transfer/components/import-report";
import { loadImportPage } from "~/transfer/transfer-pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params, search }) => loadImportPage(admin, params.id ?? "", search));

export default function Route(): ReactElement {
  return <ImportReport {...usePageData<typeof loader>()} />;
}
