import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { ReferenceFieldEditor } from "~/references/components/reference-field-editor";
import { loadReferenceFieldPage } from "~/references/reference-field-pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params }) => loadReferenceFieldPage(admin, params.scope, params.key));

export default function Route(): ReactElement {
  return <ReferenceFieldEditor key={useLocation().key} {...usePageData<typeof loader>()} />;
}
