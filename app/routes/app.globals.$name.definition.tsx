import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { usePageData } from "~/components/use-page-data";
import { DefinitionEditor } from "~/globals/components/definition-editor";
import { loadDefinitionPage } from "~/globals/pages.server";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader((admin, { params }) => loadDefinitionPage(admin, params.name));

export default function Route(): ReactElement {
  return <DefinitionEditor key={useLocation().key} {...usePageData<typeof loader>()} />;
}
