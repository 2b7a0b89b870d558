import type { ReactElement } from "react";
import { Adoption } from "~/adoption/components/adoption";
import { loadAdoptionPage } from "~/adoption/adoption-page.server";
import { usePageData } from "~/components/use-page-data";
import { adminLoader } from "~/web/admin-loader.server";

export const loader = adminLoader(loadAdoptionPage);

export default function Route(): ReactElement {
  return <Adoption {...usePageData<typeof loader>()} />;
}
