import { BlockStack, Button, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import { isUnfinished, reportPath, type JobView } from "~/model/base/job";
import { JobProgress } from "~/ui/jobs/job-progress";
import { UndoButton } from "~/ui/buttons/undo-button";
import { useJob } from "~/ui/jobs/use-job";
import { NextStep } from "../../where-used/components/next-step";
import { useShowing } from "../../where-used/components/use-showing";

function OnTheWay({ name }: { name: string }): ReactElement {
  const showing = useShowing(name);
  if (!showing) return <p>Checking your theme…</p>;
  const note = !showing.hasBlock
    ? "One step is left: shoppers see it once your theme has this app's block. You add that once, for all content."
    : showing.isOnProducts && showing.storeUrl === null && "Shoppers will see it once these products are published.";
  return (
    <>
      {note && <p>{note}</p>}
      <InlineStack>
        <NextStep showing={showing} isPrimary />
      </InlineStack>
    </>
  );
}

interface Props {
  started: JobView;
  /** The global that was added, if it wasn't removed. */
  added?: string;
  onEnd: () => void;
}

export function AssignmentResult({ started, added, onEnd }: Props): ReactElement {
  const { job } = useJob(started, onEnd);
  if (isUnfinished(job)) return <JobProgress job={job} />;
  const { done, skipped, failed } = job.items;
  const isClean = job.status === "done" && skipped + failed === 0;
  const isRule = job.kind === "rules";
  const unchanged = added ? "These products had it already." : "None of these products had it.";
  return (
    <BlockStack gap="300">
      <div role="status">
        {isClean ? (
          <Text as="p" fontWeight="semibold">
            {isRule
              ? `The rule is saved, and has changed ${countOf(done, "product")}. You can undo it in Activity.`
              : done === 0
                ? unchanged
                : added
                  ? `Added to ${countOf(done, "product")}.`
                  : "Removed."}
          </Text>
        ) : (
          <JobProgress job={job} />
        )}
      </div>
      {added && job.status === "done" && <OnTheWay name={added} />}
      <InlineStack gap="200">
        {done > 0 && !isRule && <UndoButton changeId={job.id} />}
        {!isClean && <Button url={reportPath(job)}>View report</Button>}
      </InlineStack>
    </BlockStack>
  );
}
