import { useNavigate, useSearchParams } from "@remix-run/react";
import { Banner, BlockStack, Button, Card, Checkbox, InlineStack, Text, TextField } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { DialogButton } from "~/features/schedules/components/dialog-button";
import type { Timing } from "~/features/schedules/components/schedule-dialog";
import { countOf } from "~/model/base/count-of";
import { shorten } from "~/model/base/differences";
import type { Outcome } from "~/model/base/errors";
import { isUnfinished, type JobView } from "~/model/base/job";
import { mapValues } from "~/model/base/json";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import { callAction, followJob } from "~/ui/actions/call-action";
import { useCommand } from "~/ui/actions/use-command";
import { CommandButton } from "~/ui/buttons/command-button";
import { JobProgress } from "~/ui/jobs/job-progress";
import { SearchField } from "~/ui/lists/search-field";
import { AdminPage } from "~/ui/page/admin-page";
import { HelpLink } from "~/ui/page/help-link";
import { useAddress } from "~/ui/page/use-address";
import type { rebuildIndex, runReplace } from "../search-actions.server";
import type { SearchAnswer } from "../search.server";
import { MatchList } from "./match-list";
import { useSearch } from "./use-search";

async function untilDone(starting: Promise<Outcome<JobView>>): Promise<Outcome<JobView>> {
  const started = await starting;
  return (started.status === "saved" && (await followJob(started.result))) || started;
}

function describeCount({ count, isCountExact, job }: SearchAnswer, find: string): string {
  const matches = countOf(count, "match", "matches");
  if (job) return count === 0 ? "Still searching" : `${matches} so far`;
  if (!isCountExact) return `Over ${matches}`;
  return count === 0 ? `Nothing matches “${find.trim()}”` : matches;
}

function IndexBanner({ job, onRetry }: { job: JobView; onRetry: () => void }): ReactElement {
  return isUnfinished(job) ? (
    <Banner title="The search is being prepared">
      <BlockStack gap="200">
        <p>Shared content is searched already. Products and the rest join the results as they are read.</p>
        <JobProgress job={job} />
      </BlockStack>
    </Banner>
  ) : (
    <Banner
      tone="warning"
      title="Products and the rest couldn't be searched"
      action={{ content: "Try again", onAction: onRetry }}
    >
      {job.error ?? "Their reading was stopped."}
    </Banner>
  );
}

export function SearchPage({ readOnly }: { readOnly: ReadOnlyReason | null }): ReactElement {
  const navigate = useNavigate();
  const [params] = useSearchParams();
  const [find, setFind] = useState(params.get("q") ?? "");
  const [options, setOptions] = useState({ matchCase: params.has("matchCase"), wholeWords: params.has("wholeWords") });
  const [replace, setReplace] = useState<string>();
  const [lastJob, setLastJob] = useState<JobView>();
  const [skipped, setSkipped] = useState(new Set<string>());
  const { answer, isCurrent, isLoading, failure, showMore, repeat } = useSearch({ find, replace, ...options });
  // Coming back from a result finds the same search.
  useAddress({ q: find, ...mapValues(options, (isSet) => (isSet ? "1" : "")) });

  const rebuild = useCommand(() => untilDone(callAction<typeof rebuildIndex>("rebuild-index", {})), {
    message: "The search is up to date",
    then: repeat,
  });
  const left = answer?.matches.filter(({ id, after }) => after === null || skipped.has(id)).length ?? 0;
  const ticked = (answer?.count ?? 0) - left;
  const isReady = answer !== undefined && isCurrent && !answer.job && ticked > 0;
  const send = <Result,>(schedule?: Timing): Promise<Outcome<Result>> => {
    const input = { find, replace: replace ?? "", ...options, skip: [...skipped], count: answer?.count ?? 0, schedule };
    return callAction<typeof runReplace>("replace", input) as Promise<Outcome<Result>>;
  };
  const replaceNow = async (): Promise<Outcome<JobView>> => {
    const outcome = await untilDone(send<JobView>());
    repeat();
    if (outcome.status !== "saved") return outcome;
    setLastJob(outcome.result);
    // The results are now those that were left, which a second click must not replace unseen.
    setReplace(undefined);
    setSkipped(new Set());
    return { ...outcome, changeId: outcome.result.id };
  };

  return (
    <AdminPage title="Search and replace" backAction={{ content: "Content", url: "/app/globals" }} readOnly={readOnly}>
      <Card>
        <BlockStack gap="300">
          <SearchField label="Search all text" value={find} onChange={setFind} loading={isLoading} />
          {replace !== undefined && (
            <TextField
              label="Replace with"
              autoComplete="off"
              helpText="Leave it empty to remove the words."
              value={replace}
              onChange={setReplace}
            />
          )}
          <InlineStack gap="400" blockAlign="center">
            <Checkbox
              label="Match case"
              checked={options.matchCase}
              onChange={(matchCase) => {
                setOptions({ ...options, matchCase });
              }}
            />
            <Checkbox
              label="Whole words"
              checked={options.wholeWords}
              onChange={(wholeWords) => {
                setOptions({ ...options, wholeWords });
              }}
            />
            {!readOnly && (
              <Checkbox
                label="Replace"
                checked={replace !== undefined}
                onChange={(isOn) => {
                  setReplace(isOn ? "" : undefined);
                }}
              />
            )}
          </InlineStack>
        </BlockStack>
      </Card>
      {failure && (
        <Banner tone="critical" action={{ content: "Try again", onAction: repeat }}>
          {failure}
        </Banner>
      )}
      {lastJob && (
        <Banner
          tone="success"
          title={`Done: ${lastJob.title}`}
          action={{ content: "See it in Activity", url: "/app/activity" }}
          onDismiss={() => {
            setLastJob(undefined);
          }}
        >
          Whatever still matches is listed below. Activity has the Undo.
        </Banner>
      )}
      {answer?.job && <IndexBanner job={answer.job} onRetry={rebuild.run} />}
      {find.trim() === "" && (
        <Text as="p" tone="subdued">
          This searches labels, shared content, the fields of products, variants, collections, pages, blogs and
          articles, and their translations and schedules. It doesn't search customers, orders, or Shopify's own titles
          and descriptions.
        </Text>
      )}
      {answer && (
        <Card padding="0">
          <div className="selection-bar">
            <h2 aria-live="polite">
              <Text as="span" fontWeight="semibold">
                {isCurrent ? describeCount(answer, find) : "Searching…"}
              </Text>
            </h2>
            {replace !== undefined && answer.count > 0 && (
              <InlineStack gap="200">
                <DialogButton
                  button={{ children: "Schedule", disabled: !isReady }}
                  title="Schedule the replacement"
                  warning={[
                    "The schedule keeps each text as it reads today, with the replacement made. If you edit one before the start, the schedule still shows today's.",
                    answer.matches.some(({ schedule }) => schedule) &&
                      "The matches in other schedules are left out. Those can only be replaced now.",
                  ]
                    .filter(Boolean)
                    .join(" ")}
                  initial={{ label: `Replace “${shorten(find.trim(), 60)}”`, startsAt: "", endsAt: "" }}
                  submit={send<string>}
                  onDone={(name) => {
                    navigate(`/app/schedules/${name}`);
                  }}
                />
                <CommandButton
                  variant="primary"
                  disabled={!isReady}
                  call={replaceNow}
                  message="Replaced"
                  onDone={() => undefined}
                >
                  {`${replace === "" ? "Remove" : "Replace"} ${answer.isCountExact ? countOf(ticked, "match", "matches") : "all matches"}`}
                </CommandButton>
              </InlineStack>
            )}
          </div>
          <MatchList
            matches={answer.matches}
            skipped={skipped}
            onToggle={(id) => {
              const next = new Set(skipped);
              if (!next.delete(id)) next.add(id);
              setSkipped(next);
            }}
          />
          <div className="card-footer">
            <BlockStack gap="200" inlineAlign="start">
              {answer.next && (
                <Button loading={isLoading} onClick={showMore}>
                  Show more
                </Button>
              )}
              {answer.next && replace !== undefined && (
                <p className="item-note">The matches that aren't shown yet are replaced too.</p>
              )}
              <p className="item-note">
                Shopify doesn't report every edit that is made outside this app.{" "}
                <Button variant="plain" loading={rebuild.isRunning} onClick={rebuild.run}>
                  Read everything again
                </Button>
              </p>
            </BlockStack>
          </div>
        </Card>
      )}
      <HelpLink page="search" about="search and replace" />
    </AdminPage>
  );
}
