import { BlockStack, InlineStack, ProgressBar, Spinner, Text } from "@shopify/polaris";
import { useId, type ReactElement } from "react";
import { isUnfinished, type JobView } from "~/model/base/job";

const ENDINGS: Record<string, string> = { done: "Finished", cancelled: "Cancelled", failed: "Failed" };

export function describeJob(job: JobView): string {
  const { status, items, progress, error } = job;
  const number = (count: number): string => count.toLocaleString("en");
  if (isUnfinished(job))
    return progress.total
      ? `${progress.step}: ${number(progress.done)} of ${number(progress.total)}`
      : `${progress.step}…`;
  const counts = { updated: items.done, skipped: items.skipped, failed: items.failed, "not reached": items.pending };
  const parts = ["backup", "discovery"].includes(job.kind)
    ? []
    : Object.entries(counts).filter(([, count]) => count > 0);
  return [ENDINGS[status], ...parts.map(([word, count]) => `${number(count)} ${word}`), error]
    .filter(Boolean)
    .join(" · ");
}

export function JobProgress({ job }: { job: JobView }): ReactElement {
  const id = useId();
  const { done, total } = job.progress;
  return (
    <BlockStack gap="200">
      <InlineStack gap="200" blockAlign="center" wrap={false}>
        {isUnfinished(job) && <Spinner size="small" />}
        <Text as="p" id={id} tone={job.status === "failed" ? "critical" : undefined}>
          {describeJob(job)}
        </Text>
      </InlineStack>
      {isUnfinished(job) && (
        <ProgressBar size="small" ariaLabelledBy={id} progress={total ? Math.min(100, (done / total) * 100) : 0} />
      )}
    </BlockStack>
  );
}
