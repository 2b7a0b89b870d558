import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { ReferenceFieldsList } from "~/references/components/reference-fields-list";
import { loadReferenceFieldsPage } from "~/references/reference-field-pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader(loadReferenceFieldsPage);

export default function Route(): ReactElement {
  return <ReferenceFieldsList {...usePageData<typeof loader>()} />;
}
