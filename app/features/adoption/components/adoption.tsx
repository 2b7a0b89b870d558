import { useRevalidator } from "@remix-run/react";
import { Banner } from "@shopify/polaris";
import type { ReactElement } from "react";
import { isUnfinished } from "~/model/base/job";
import { AdminPage } from "~/ui/page/admin-page";
import { callAction } from "~/ui/actions/call-action";
import { EmptyCard } from "~/ui/page/empty-card";
import { JobCard } from "~/ui/jobs/job-card";
import { useCommand } from "~/ui/actions/use-command";
import type { AdoptionPage, rediscover } from "../adoption-page.server";
import { AdoptionForm } from "./adoption-form";

function Body(page: AdoptionPage): ReactElement {
  const { refusal, discovery, draft, reasons, isFromAccentuate } = page;
  if (refusal) return <Banner tone="warning">{refusal}</Banner>;
  if (discovery.status !== "done") return <JobCard job={discovery} heading="Looking for reference fields" />;
  if (draft.fields.length + draft.referenceFields.length + Object.keys(reasons).length === 0 && !isFromAccentuate)
    return (
      <EmptyCard
        heading="Nothing to adopt"
        action={{ content: "See what still needs Accentuate", url: "/app/moving-in" }}
      >
        Every shop metafield in the namespace “globals” has a definition here.
      </EmptyCard>
    );
  return <AdoptionForm key={discovery.id} {...page} />;
}

export function Adoption(page: AdoptionPage): ReactElement {
  const { revalidate } = useRevalidator();
  const search = useCommand(() => callAction<typeof rediscover>("discover", {}), {
    message: "Searching",
    then: revalidate,
  });
  return (
    <AdminPage
      title={page.isFromAccentuate ? "Move in from Accentuate" : "Adopt existing metafields"}
      subtitle="No value or type changes, so your theme shows what it shows now. A backup is kept."
      backAction={{ content: "Home", url: "/app" }}
      secondaryActions={
        isUnfinished(page.discovery) || page.refusal
          ? []
          : [{ content: "Search again", loading: search.isRunning, onAction: search.run }]
      }
      readOnly={null}
    >
      <Body {...page} />
    </AdminPage>
  );
}
