import { useRevalidator, useSearchParams } from "@remix-run/react";
import { Banner, BlockStack, Button, ButtonGroup, Card, InlineStack, List, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import type { JobView } from "~/model/base/job";
import { CHANGE_KINDS, changeCount, type ImportSummary } from "~/model/base/transfer";
import { AdminPage } from "~/ui/admin-page";
import { callAction, type Action } from "~/ui/call-action";
import { CommandButton } from "~/ui/command-button";
import { DownloadButton } from "~/ui/download-button";
import { JobCard } from "~/ui/job-card";
import { PageTurner } from "~/ui/page-turner";
import { UndoButton } from "~/ui/undo-button";
import type { ImportPage } from "../transfer-pages.server";
import { ChangeTable, ProblemTable } from "./import-tables";

const MAX_NAMED_COLUMNS = 30;

function formatCounts({ counts }: ImportSummary): string[] {
  return CHANGE_KINDS.filter((kind) => counts[kind] > 0).map((kind) => `${counts[kind].toLocaleString("en")} ${kind}`);
}

function headingFor({ job, summary, problemCount }: ImportPage): string {
  const total = summary ? changeCount(summary) : 0;
  const isPreview = job.kind === "preview";
  if (isPreview && total > 0) return `${countOf(total, "change")} to make. Nothing has been changed yet.`;
  if (isPreview)
    return problemCount > 0 ? "Nothing can be imported from this file" : "The store already matches this file";
  return `${job.kind === "revert" ? "Undone" : "Imported"}${problemCount > 0 ? ", except for the problems below" : ""}`;
}

function Outcome({ page, children }: { page: ImportPage; children: ReactElement }): ReactElement {
  const { summary, readAs } = page;
  const ignored = summary?.ignoredColumns ?? [];
  const more = ignored.length - MAX_NAMED_COLUMNS;
  const lines = [
    summary && formatCounts(summary).join(" · "),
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
            {readAs && `Read as ${readAs}.`}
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
  const { job, target, summary, canUndo, problemCount, hasRefusedRows, changes, problems, next } = page;
  const { revalidate } = useRevalidator();
  const [, setParams] = useSearchParams();
  const back = `/app/transfer?${new URLSearchParams({ target })}`;
  const total = summary ? changeCount(summary) : 0;
  const isPreview = job.kind === "preview";
  const actions = (
    <>
      {isPreview && job.status === "done" && total > 0 && (
        <CommandButton
          variant="primary"
          call={() => callAction<Action<{ id: string }, JobView>>("run-import", { id: job.id })}
          message="Import started"
          onDone={revalidate}
        >
          {`Import ${countOf(total, "change")}`}
        </CommandButton>
      )}
      {canUndo && <UndoButton changeId={job.id} />}
      {hasRefusedRows && (
        <DownloadButton path={`imports/${job.id}/refused?format=xlsx`}>Download refused rows</DownloadButton>
      )}
      <Button url={back}>{isPreview ? "Choose another file" : "Import another file"}</Button>
    </>
  );
  const views = [
    { name: "problems", label: countOf(problemCount, "problem"), isShown: problems !== null },
    { name: "changes", label: countOf(total, "change"), isShown: changes !== null },
  ];
  return (
    <AdminPage title={job.title} backAction={{ content: "Import and export", url: back }} readOnly={null}>
      {job.status === "done" ? (
        <Outcome page={page}>{actions}</Outcome>
      ) : (
        <JobCard key={job.kind} job={job}>
          {actions}
        </JobCard>
      )}
      {isPreview && summary && summary.notes.length > 0 && (
        <Banner tone="warning">
          <List>
            {summary.notes.map((note) => (
              <List.Item key={note}>{note}</List.Item>
            ))}
          </List>
        </Banner>
      )}
      {(changes ?? problems) && (
        <Card>
          <BlockStack gap="300">
            {problemCount > 0 && total > 0 && (
              <ButtonGroup variant="segmented">
                {views.map(({ name, label, isShown }) => (
                  <Button
                    key={name}
                    pressed={isShown}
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
            {changes && <ChangeTable changes={changes} />}
            <PageTurner next={next} />
          </BlockStack>
        </Card>
      )}
    </AdminPage>
  );
}
