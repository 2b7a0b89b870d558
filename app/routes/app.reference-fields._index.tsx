import type { ReactElement } from "react";
import { ReferenceFieldsList } from "~/features/references/components/reference-fields-list";
import { loadReferenceFieldsPage } from "~/features/references/reference-field-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadReferenceFieldsPage);

export default function Route(): ReactElement {
  return <ReferenceFieldsList {...usePageData<typeof loader>()} />;
}
