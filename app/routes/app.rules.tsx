import type { ReactElement } from "react";
import { RulesOverview } from "~/features/assign/components/rules-overview";
import { loadRulesPage } from "~/features/rules/rule-views.server";
import { adminLoader } from "~/platform/http/admin-loader.server";
import { usePageData } from "~/ui/page/use-page-data";

export const loader = adminLoader(loadRulesPage);

export default function Route(): ReactElement {
  return <RulesOverview {...usePageData<typeof loader>()} />;
}
