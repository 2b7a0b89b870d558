import { Badge } from "@shopify/polaris";
import type { ReactElement } from "react";
import { LinkRow } from "~/components/link-row";
import { UsedBy } from "~/usage/components/used-by";
import type { GlobalSummary } from "../summaries";

export function GlobalRow({ global }: { global: GlobalSummary }): ReactElement {
  const badges = (
    <>
      {global.isPrivate && <Badge>Private</Badge>}
      {global.hasProblems && <Badge tone="warning">Needs attention</Badge>}
    </>
  );
  return (
    <>
      <LinkRow
        to={`/app/globals/${global.name}`}
        title={global.label}
        detail={global.preview || "Empty"}
        badges={badges}
        aside={global.shape}
      />
      <UsedBy name={global.name} />
    </>
  );
}
