import { InlineStack, Text } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { JobView } from "~/model/base/job";
import type { checkReferences, IndexStatus } from "~/projections/usage/index-status.server";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import { JobCard } from "~/ui/jobs/job-card";
import { LocalTime } from "~/ui/display/local-time";

/** When all references were last read, with the way to read them again. */
export function CheckAgain({ checkedAt, awaited }: IndexStatus): ReactElement {
  const [started, setStarted] = useState<JobView>();
  const job = started && (!checkedAt || checkedAt < started.createdAt) ? started : awaited;
  const button = (
    <CommandButton
      call={() => callAction<typeof checkReferences>("check-references", {})}
      message="Checking"
      onDone={setStarted}
    >
      Check now
    </CommandButton>
  );
  if (job)
    return (
      <JobCard job={job} heading="Checking where content is used">
        {button}
      </JobCard>
    );
  return (
    <div className="page-note">
      <InlineStack align="space-between" blockAlign="center" gap="200">
        <Text as="p" tone="subdued">
          Last full check: <LocalTime at={checkedAt ?? ""} />. It repeats every hour.
        </Text>
        {button}
      </InlineStack>
    </div>
  );
}
