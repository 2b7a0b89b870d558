import { useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { ContentList } from "~/features/translations/components/content-list";
import { loadContentPage } from "~/features/translations/translation-pages.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadContentPage);

export default function Route(): ReactElement {
  return <ContentList key={useLocation().key} {...usePageData<typeof loader>()} />;
}
