import { useRevalidator } from "@remix-run/react";
import { Badge, BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { reportPath } from "~/model/base/job";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import { UndoButton } from "~/ui/buttons/undo-button";
import { ComparisonTable } from "~/ui/display/comparison-table";
import { inPlainWords } from "~/model/base/plain-words";
import type { ActivityRecord } from "../activity-page.server";
import type { restoreVersion } from "../restore.server";

export function RecordCard({ record, mayRestore }: { record: ActivityRecord; mayRestore: boolean }): ReactElement {
  const { revalidate } = useRevalidator();
  const title = inPlainWords(record.title);
  const { id, differences, jobId, jobKind = "" } = record;
  const isSchedule = record.kind === "schedule";
  const sides = (["before", "after"] as const).filter(
    (side) => mayRestore && (side === "before" ? record.hasBefore : record.hasAfter),
  );
  return (
    <Card>
      <section aria-label={title}>
        <BlockStack gap="300">
          <div>
            <Text as="h2" variant="headingSm" breakWord>
              {title}
            </Text>
            <Text as="p" tone="subdued">
              {record.who} · <time dateTime={record.at}>{record.when}</time>
              {record.isUndone && (
                <>
                  {" "}
                  <Badge>{record.isPartlyUndone ? "Partly undone" : "Undone"}</Badge>
                </>
              )}
            </Text>
          </div>
          {differences.length > 0 && <ComparisonTable rows={differences} more={record.more} />}
          {record.notes?.map((note) => (
            <Text key={note} as="p" breakWord>
              {note}
            </Text>
          ))}
          {differences.length === 0 && !jobId && !isSchedule && (
            <Text as="p" tone="subdued">
              Only formatting, addresses or other details differ.
            </Text>
          )}
          <InlineStack gap="200">
            {mayRestore && record.canUndo && (!record.isUndone || record.isPartlyUndone) && (
              <UndoButton changeId={record.changeId} title={record.title} />
            )}
            {isSchedule && <Button url="/app/schedules">View schedules</Button>}
            {jobId && <Button url={reportPath({ id: jobId, kind: jobKind })}>View report</Button>}
            {sides.map((side) => (
              <CommandButton
                variant="tertiary"
                key={side}
                call={() => callAction<typeof restoreVersion>("restore-version", { id, side })}
                message="Restored"
                onDone={revalidate}
              >
                {side === "before" ? "Go back to the version before" : "Go back to this version"}
              </CommandButton>
            ))}
          </InlineStack>
        </BlockStack>
      </section>
    </Card>
  );
}
