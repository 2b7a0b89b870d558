import { BlockStack, Button, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import { isUnfinished, reportPath, type JobView } from "~/model/base/job";
import { countOwners, type ScopeName } from "~/model/base/resource";
import { JobProgress } from "~/ui/jobs/job-progress";
import { UndoButton } from "~/ui/buttons/undo-button";
import { useJob } from "~/ui/jobs/use-job";
import { NextStep } from "../../where-used/components/next-step";
import { isOnProductPage, PlacementNote } from "../../where-used/components/placement-note";
import { useShowing } from "../../where-used/components/use-showing";

function OnTheWay({ name }: { name: string }): ReactElement {
  const showing = useShowing(name);
  if (!showing) return <p>Checking your theme…</p>;
  const note = !showing.has("references", "product")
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
  scope: ScopeName;
  /** The global that was added, if it wasn't removed. */
  added?: string;
  isPrivate: boolean;
  onEnd: () => void;
}

export function AssignmentResult({ started, scope, added, isPrivate, onEnd }: Props): ReactElement {
  const { job } = useJob(started, onEnd);
  if (isUnfinished(job)) return <JobProgress job={job} />;
  const { done, skipped, failed } = job.items;
  const isClean = job.status === "done" && skipped + failed === 0;
  const isRule = job.kind === "rules";
  const unchanged = added ? "Nothing changed, since it was there already." : "Nothing changed, since it wasn't there.";
  return (
    <BlockStack gap="300">
      <div role="status">
        {isClean ? (
          <Text as="p" fontWeight="semibold">
            {isRule
              ? `The rule is saved, and has changed ${countOwners(done, scope)}. You can undo it in Activity.`
              : done === 0
                ? unchanged
                : added
                  ? `Added to ${countOwners(done, scope)}.`
                  : `Removed from ${countOwners(done, scope)}.`}
          </Text>
        ) : (
          <JobProgress job={job} />
        )}
      </div>
      {added &&
        job.status === "done" &&
        !isPrivate &&
        (isOnProductPage(scope) ? <OnTheWay name={added} /> : <PlacementNote scope={scope} />)}
      <InlineStack gap="200">
        {done > 0 && !isRule && <UndoButton changeId={job.id} />}
        {!isClean && <Button url={reportPath(job)}>View report</Button>}
      </InlineStack>
    </BlockStack>
  );
}
