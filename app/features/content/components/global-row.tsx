import { Badge } from "@shopify/polaris";
import type { ReactElement } from "react";
import { UsedBy } from "~/features/where-used/components/used-by";
import { LinkRow } from "~/ui/link-row";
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
