import { useNavigate, useRevalidator, useSearchParams } from "@remix-run/react";
import { Banner, BlockStack, Button, ButtonGroup, Card, InlineStack, List, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import type { JobView } from "~/model/base/job";
import { changeCount } from "~/model/base/transfer";
import { callAction, type Action } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import { DownloadButton } from "~/ui/buttons/download-button";
import { UndoButton } from "~/ui/buttons/undo-button";
import { JobCard } from "~/ui/jobs/job-card";
import { PageTurner } from "~/ui/lists/page-turner";
import { AdminPage } from "~/ui/page/admin-page";
import type { ImportPage } from "../transfer-pages.server";
import { ChangeTable, ProblemTable } from "./import-tables";
import { describeLoss, describeRows, headingFor, runLabel } from "./import-wording";
import { NewFieldsCard } from "./new-fields-card";
import { RatingsCard } from "./ratings-card";

const MAX_NAMED_COLUMNS = 30;

function Outcome({ page, children }: { page: ImportPage; children: ReactElement }): ReactElement {
  const { summary, readAs } = page;
  const ignored = summary?.ignoredColumns ?? [];
  const more = ignored.length - MAX_NAMED_COLUMNS;
  const isIdle =
    page.job.kind === "preview" &&
    page.target !== "setup" &&
    !summary?.push &&
    !summary?.offeredFields &&
    !page.changes &&
    !page.problems &&
    !summary?.notes.length;
  const lines = [
    describeRows(page),
    isIdle ? "A blank cell changes nothing. To empty a value, write [clear] in its cell." : "",
    summary?.counts.refusedRows && `${countOf(summary.counts.refusedRows, "row")} refused.`,
  ].filter(Boolean);
  return (
    <Card>
      <BlockStack gap="300">
        <BlockStack gap="100">
          <Text as="h2" variant="headingSm">
            {headingFor(page)}
          </Text>
          {lines.map((line) => (
            <p key={line}>{line}</p>
          ))}
          <Text as="p" tone="subdued" breakWord>
            {summary?.push
              ? "A developer sent this file, which says what fields and rules your store has."
              : readAs && `Read as ${readAs}.`}
            {ignored.length > 0 &&
              ` Ignored columns: ${ignored.slice(0, MAX_NAMED_COLUMNS).join(", ")}${more > 0 ? ` and ${more} more` : ""}.`}
          </Text>
        </BlockStack>
        <InlineStack gap="200">{children}</InlineStack>
      </BlockStack>
    </Card>
  );
}

export function ImportReport(page: ImportPage): ReactElement {
  const { job, target, summary, notes, canUndo, problemCount, hasRefusedRows, changes, problems, next } = page;
  const { revalidate } = useRevalidator();
  const navigate = useNavigate();
  const [, setParams] = useSearchParams();
  const back = `/app/transfer?${new URLSearchParams({ target })}`;
  const total = summary ? changeCount(summary) : 0;
  const isPreview = job.kind === "preview";
  const actions = (
    <>
      {isPreview && job.status === "done" && total > 0 && (
        <CommandButton
          variant={summary?.offeredFields ? "secondary" : "primary"}
          tone={describeLoss(page) ? "critical" : undefined}
          call={() => callAction<Action<{ id: string }, JobView>>("run-import", { id: job.id })}
          message="Import started"
          onDone={revalidate}
        >
          {runLabel(page)}
        </CommandButton>
      )}
      {isPreview && job.status === "done" && summary?.offersReplace && (
        <CommandButton
          call={() => callAction<Action<{ id: string }, JobView>>("preview-replacing", { id: job.id })}
          message="Nothing has been changed yet"
          onDone={({ id }) => {
            navigate(`/app/imports/${id}`);
          }}
        >
          Preview with Replace
        </CommandButton>
      )}
      {canUndo && <UndoButton changeId={job.id} title={job.title} />}
      {job.kind === "revert" && job.items.done > 0 && (
        <Button url={`/app/jobs/${job.id}?show=done`}>See what changed</Button>
      )}
      {hasRefusedRows && (
        <DownloadButton path={`imports/${job.id}/refused?format=xlsx`}>Download refused rows</DownloadButton>
      )}
      {!summary?.push && <Button url={back}>{isPreview ? "Choose another file" : "Import another file"}</Button>}
    </>
  );
  const losses = isPreview ? (summary?.losses ?? 0) : 0;
  const views = [
    { name: "losses", label: "What would be lost", count: losses },
    { name: "problems", label: countOf(problemCount, "problem"), count: problemCount },
    { name: "changes", label: page.written ? "All that the file asked for" : "All changes", count: total },
  ].filter(({ count }) => count > 0);
  return (
    <AdminPage title={job.title} backAction={{ content: "Import and export", url: back }} readOnly={null}>
      {isPreview && job.status === "done" && summary?.offeredFields && (
        <NewFieldsCard key={job.id} id={job.id} offers={summary.offeredFields} />
      )}
      {job.status === "done" ? (
        <Outcome page={page}>{actions}</Outcome>
      ) : (
        <JobCard key={job.id + job.kind} job={job}>
          {actions}
        </JobCard>
      )}
      {target === "reviews" && !isPreview && job.status === "done" && <RatingsCard key={String(page.isUndone)} />}
      {notes.length > 0 && (
        <Banner tone="warning">
          <List>
            {notes.map((note) => (
              <List.Item key={note}>{note}</List.Item>
            ))}
          </List>
        </Banner>
      )}
      {!page.isUndone && (changes ?? problems) && (
        <Card>
          <BlockStack gap="300">
            {views.length > 1 && (
              <ButtonGroup variant="segmented">
                {views.map(({ name, label }) => (
                  <Button
                    key={name}
                    pressed={name === page.view}
                    onClick={() => {
                      setParams({ show: name });
                    }}
                  >
                    {label}
                  </Button>
                ))}
              </ButtonGroup>
            )}
            {problems && <ProblemTable problems={problems} />}
            {changes && <ChangeTable changes={changes} heading={summary?.push ? "Definition" : "Row and column"} />}
            <PageTurner next={next} />
          </BlockStack>
        </Card>
      )}
    </AdminPage>
  );
}
