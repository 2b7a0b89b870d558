import { Card } from "@shopify/polaris";
import type { ReactElement } from "react";
import { AdminPage } from "~/ui/page/admin-page";
import { EmptyCard } from "~/ui/page/empty-card";
import type { ReferenceFieldsPage } from "../reference-field-pages.server";
import { ReferenceFieldRows } from "./reference-field-rows";

export function ReferenceFieldsList({ fields, readOnly }: ReferenceFieldsPage): ReactElement {
  const add = readOnly ? undefined : { content: "Add reference field", url: "/app/reference-fields/product" };
  return (
    <AdminPage title="Reference fields" readOnly={readOnly} primaryAction={fields.length > 0 ? add : undefined}>
      {fields.length === 0 ? (
        <EmptyCard heading="Let products point at shared content" action={add}>
          A reference field gives every product a place to pick the rows that apply to it, such as its features.
        </EmptyCard>
      ) : (
        <Card padding="0">
          <ReferenceFieldRows fields={fields} />
        </Card>
      )}
    </AdminPage>
  );
}
