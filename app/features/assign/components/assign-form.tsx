import { useNavigate, useRevalidator } from "@remix-run/react";
import { Banner, Button, Card, FormLayout, InlineStack, Select } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { ReferenceList } from "~/features/references/components/reference-list";
import type { Json } from "~/model/base/json";
import { referenceDescriber } from "~/model/content/references/describe-reference";
import { referenceKey } from "~/model/content/references/references";
import { AdminPage } from "~/ui/page/admin-page";
import { callAction } from "~/ui/actions/call-action";
import { EmptyCard } from "~/ui/page/empty-card";
import { useSubmission } from "~/ui/actions/use-submission";
import { ListSelect } from "~/ui/lists/list-select";
import type { assign, AssignPage } from "../assign.server";
import type { Assignment } from "../assign-job.server";
import { ProductsCard, type ProductChoice } from "./products-card";

const MODES = [
  { value: "add", label: "Add this content" },
  { value: "replace", label: "Replace what is there with this content" },
  { value: "remove", label: "Remove this content" },
];

export function AssignForm({ fields, targets, readOnly }: AssignPage): ReactElement {
  const navigate = useNavigate();
  const { revalidate } = useRevalidator();
  const [key, setKey] = useState(fields.map(referenceKey)[0] ?? "");
  const [mode, setMode] = useState<Assignment["mode"]>("add");
  const [references, setReferences] = useState<Json[]>([]);
  const [choice, setChoice] = useState<ProductChoice>({ way: "chosen", chosen: [], conditions: [] });
  const products = choice.way === "filter" ? { rules: choice.conditions } : { ids: choice.chosen.map(({ id }) => id) };
  const { errors, isRunning, run } = useSubmission(
    async () => {
      const outcome = await callAction<typeof assign>("assign", {
        key,
        mode,
        entries: references,
        products,
        targetsVersion: targets.version,
      });
      // The refusal may come from content that has changed, which the previews must then show.
      if (outcome.status === "invalid") revalidate();
      return outcome;
    },
    ({ id }) => {
      navigate(`/app/jobs/${id}`);
    },
  );
  const field = fields.find((candidate) => referenceKey(candidate) === key);
  return (
    <AdminPage title="Bulk assign" backAction={{ content: "Products", url: "/app/owners/product" }} readOnly={readOnly}>
      {errors[""] && <Banner tone="critical">{errors[""]}</Banner>}
      {!field ? (
        <EmptyCard
          heading="No reference field on products yet"
          action={readOnly ? undefined : { content: "Add reference field", url: "/app/reference-fields/product" }}
        >
          Add one, and you can point many products at the same content here.
        </EmptyCard>
      ) : (
        <>
          <Card>
            <FormLayout>
              <FormLayout.Group>
                <ListSelect
                  label="Reference field"
                  options={fields.map((other) => ({ value: referenceKey(other), label: other.label }))}
                  value={key}
                  onChange={setKey}
                />
                <Select
                  label="What to do"
                  options={MODES}
                  value={mode}
                  onChange={(next: Assignment["mode"]) => {
                    setMode(next);
                  }}
                />
              </FormLayout.Group>
            </FormLayout>
          </Card>
          <ReferenceList
            field={{ ...field, multiple: field.multiple || mode === "remove" }}
            references={references}
            groups={targets.value.groups}
            describe={referenceDescriber(targets.value)}
            unreadable={undefined}
            error={errors.entries}
            disabled={false}
            isExcluded={false}
            onChange={setReferences}
          />
          <ProductsCard choice={choice} error={errors.products} onChange={setChoice} />
          <div className="page-note">
            <InlineStack align="end">
              <Button variant="primary" disabled={readOnly !== null} loading={isRunning} onClick={run}>
                Count and review
              </Button>
            </InlineStack>
          </div>
        </>
      )}
    </AdminPage>
  );
}
