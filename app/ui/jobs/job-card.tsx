import { useNavigate, useRevalidator } from "@remix-run/react";
import { BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import { canRetry, isUnfinished, reportPath, type JobView } from "~/model/base/job";
import { callAction, type Action } from "../actions/call-action";
import { CommandButton } from "../buttons/command-button";
import { JobProgress } from "./job-progress";
import { useJob } from "./use-job";

interface Props {
  job: JobView;
  heading?: string;
  /** Shown once it has ended. */
  children?: ReactNode;
}

/** Follows a job, and reloads the page's data when it ends. */
export function JobCard({ job: initial, heading, children }: Props): ReactElement {
  const { revalidate } = useRevalidator();
  const navigate = useNavigate();
  const { job, cancel } = useJob(initial, revalidate);
  return (
    <Card>
      <BlockStack gap="300">
        {heading && (
          <Text as="h2" variant="headingSm">
            {heading}
          </Text>
        )}
        <JobProgress job={job} />
        {job.canCancel && (
          <InlineStack>
            <Button loading={cancel.isRunning} onClick={cancel.run}>
              Cancel
            </Button>
          </InlineStack>
        )}
        {!isUnfinished(job) && (Boolean(children) || canRetry(job)) && (
          <InlineStack gap="200">
            {canRetry(job) && (
              <CommandButton
                variant="primary"
                call={() => callAction<Action<{ id: string }, JobView>>("retry-job", { id: job.id })}
                message="Trying again"
                onDone={(next) => {
                  if (next.id === job.id) revalidate();
                  else navigate(reportPath(next));
                }}
              >
                Try again
              </CommandButton>
            )}
            {children}
          </InlineStack>
        )}
      </BlockStack>
    </Card>
  );
}
