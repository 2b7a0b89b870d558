import { useRevalidator } from "@remix-run/react";
import { Banner } from "@shopify/polaris";
import type { ReactElement } from "react";
import { isUnfinished } from "~/model/base/job";
import { AdminPage } from "~/ui/page/admin-page";
import { Advanced } from "~/ui/page/advanced";
import { callAction } from "~/ui/actions/call-action";
import { EmptyCard } from "~/ui/page/empty-card";
import { JobCard } from "~/ui/jobs/job-card";
import { useCommand } from "~/ui/actions/use-command";
import type { AdoptionPage } from "../adoption-page.server";
import type { rediscover } from "../search.server";
import { AdoptionForm } from "./adoption-form";
import { ThemeCard } from "./theme-card";

function Body(page: AdoptionPage): ReactElement {
  const { refusal, discovery, draft, reasons, isFromAccentuate, theme } = page;
  if (refusal) return <Banner tone="warning">{refusal}</Banner>;
  if (discovery.status !== "done")
    return <JobCard job={discovery} heading="Looking for fields on your products and pages" />;
  if (
    draft.fields.length + draft.scopes.length + draft.referenceFields.length + Object.keys(reasons).length === 0 &&
    !isFromAccentuate
  )
    return (
      <EmptyCard
        heading="Nothing to adopt"
        action={{ content: "See what still needs Accentuate", url: "/app/moving-in" }}
      >
        Every field that the app found is edited here already.
      </EmptyCard>
    );
  return (
    <AdoptionForm key={`${discovery.id} ${theme?.checkedAt ?? ""}`} {...page}>
      <Advanced label={theme ? `Checked against ${theme.filename}` : "Optional: check your theme first"}>
        <ThemeCard
          theme={theme}
          purpose="Your theme shows which lists belong together as a section, so the app guesses better. Add it before you correct anything, since the review then starts afresh."
        />
      </Advanced>
    </AdoptionForm>
  );
}

export function Adoption(page: AdoptionPage): ReactElement {
  const { revalidate } = useRevalidator();
  const search = useCommand(() => callAction<typeof rediscover>("discover", {}), {
    message: "Searching",
    then: revalidate,
  });
  return (
    <AdminPage
      title={page.isFromAccentuate ? "Move in from Accentuate" : "Adopt existing fields"}
      subtitle="Adopting a field lets you edit it here. No value changes, so your theme shows what it shows now. A backup is kept."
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
