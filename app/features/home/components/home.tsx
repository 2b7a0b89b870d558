import { Box, InlineGrid, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { AdoptionOffer } from "~/features/adoption/components/adoption-offer";
import { GlobalRow } from "~/features/content/components/global-row";
import { ReferenceFieldRows } from "~/features/references/components/reference-field-rows";
import { UsageProvider } from "~/features/where-used/components/used-by";
import { AdminPage } from "~/ui/admin-page";
import type { HomePage } from "../home-page.server";
import { MissingDefinitions } from "./missing-definitions";
import { OverviewCard } from "./overview-card";
import { SetupGuide } from "./setup-guide";
import { StorefrontCard } from "./storefront-card";
import { TemplateCard } from "./template-card";

const MAX_LISTED = 8;

export function Home({
  globals,
  referenceFields,
  templates,
  missingDefinitions,
  themeEditorLinks,
  adoption,
  readOnly,
}: HomePage): ReactElement {
  const hasContent = globals.length > 0;
  const hasReferenceField = referenceFields.length > 0;
  const add = [
    { content: "Add field", url: "/app/new-field" },
    { content: "Add section", url: "/app/new-section" },
  ];
  return (
    <AdminPage
      title="Home"
      subtitle="Write shared content once, and change it in one place"
      readOnly={adoption ? null : readOnly}
      secondaryActions={hasContent && !readOnly ? add : []}
    >
      {adoption && <AdoptionOffer isFromAccentuate={adoption === "accentuate"} />}
      {missingDefinitions.length > 0 && <MissingDefinitions keys={missingDefinitions} />}
      {!readOnly && !(hasContent && hasReferenceField) && (
        <SetupGuide hasContent={hasContent} hasReferenceField={hasReferenceField} />
      )}
      {hasContent && (
        <OverviewCard title="Global content" link={{ label: `View all ${globals.length}`, url: "/app/globals" }}>
          <UsageProvider>
            <ul className="item-list">
              {globals.slice(0, MAX_LISTED).map((global) => (
                <li key={global.name} className="item">
                  <GlobalRow global={global} />
                </li>
              ))}
            </ul>
          </UsageProvider>
        </OverviewCard>
      )}
      {hasReferenceField && (
        <OverviewCard
          title="Reference fields"
          link={{ label: "Point products at content", url: "/app/owners/product" }}
        >
          <ReferenceFieldRows fields={referenceFields.slice(0, MAX_LISTED)} />
        </OverviewCard>
      )}
      {hasContent && <StorefrontCard links={themeEditorLinks} />}
      {templates.length > 0 && (
        <>
          <Box paddingInline={{ xs: "400", sm: "0" }}>
            <Text as="h2" variant="headingMd">
              Start from a template
            </Text>
          </Box>
          <InlineGrid gap="400" columns={{ xs: 1, md: 2 }}>
            {templates.map((template) => (
              <TemplateCard key={template.name} {...template} />
            ))}
          </InlineGrid>
        </>
      )}
    </AdminPage>
  );
}
