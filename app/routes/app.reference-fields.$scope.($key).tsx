import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { ReferenceFieldEditor } from "~/features/references/components/reference-field-editor";
import { loadReferenceFieldPage } from "~/features/references/reference-field-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader((admin, { params }) => loadReferenceFieldPage(admin, params.scope, params.key));

export default function Route(): ReactElement {
  return <ReferenceFieldEditor key={useLocation().key} {...usePageData<typeof loader>()} />;
}
