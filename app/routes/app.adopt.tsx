import type { ReactElement } from "react";
import { loadAdoptionPage } from "~/features/adoption/adoption-page.server";
import { Adoption } from "~/features/adoption/components/adoption";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadAdoptionPage);

export default function Route(): ReactElement {
  return <Adoption {...usePageData<typeof loader>()} />;
}
