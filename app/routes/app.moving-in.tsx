import type { ReactElement } from "react";
import { loadMovingInPage } from "~/features/adoption/moving-in-page.server";
import { MovingIn } from "~/features/adoption/components/moving-in";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadMovingInPage);

export default function Route(): ReactElement {
  return <MovingIn {...usePageData<typeof loader>()} />;
}
