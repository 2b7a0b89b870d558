import { Badge } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import { UsedBy } from "~/features/where-used/components/used-by";
import { countOf } from "~/model/base/count-of";
import { LinkRow } from "~/ui/lists/link-row";
import type { GlobalSummary } from "../summaries";

export function GlobalRow({ global, note }: { global: GlobalSummary; note?: ReactNode }): ReactElement {
  const badges = (
    <>
      {global.isPrivate && <Badge>Private</Badge>}
      {global.exceptions > 0 && <Badge>{countOf(global.exceptions, "private field")}</Badge>}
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
      {note ?? <UsedBy name={global.name} />}
    </>
  );
}
