import { InlineGrid } from "@shopify/polaris";
import type { ReactElement } from "react";
import { AdminPage } from "~/ui/page/admin-page";
import type { TransferPage } from "../transfer-pages.server";
import { ExportCard } from "./export-card";
import { ImportCard } from "./import-card";
import { RatingsCard } from "./ratings-card";

export function Transfer(page: TransferPage): ReactElement {
  return (
    <AdminPage
      title="Import and export"
      subtitle="Edit in Excel or Google Sheets, or copy a set-up to another store"
      readOnly={page.readOnly}
    >
      {!page.readOnly && (
        <InlineGrid gap="400" columns={{ xs: 1, md: 2 }} alignItems="start">
          <ImportCard targets={page.targets} />
          <ExportCard {...page} />
        </InlineGrid>
      )}
      {!page.readOnly && page.targets.some(({ value }) => value === "reviews") && <RatingsCard />}
    </AdminPage>
  );
}
