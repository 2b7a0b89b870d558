import { useNavigate } from "@remix-run/react";
import { useAppBridge } from "@shopify/app-bridge-react";
import { Badge, Banner, BlockStack, Box, Button, Card, Checkbox, InlineStack, Text } from "@shopify/polaris";
import { useCallback, useRef, useState, type ReactElement, type ReactNode } from "react";
import { matchesSearch } from "~/model/base/compare-text";
import { countOf } from "~/model/base/count-of";
import { callAction } from "~/ui/actions/call-action";
import { useSubmission } from "~/ui/actions/use-submission";
import { DownloadButton } from "~/ui/buttons/download-button";
import { SearchField } from "~/ui/lists/search-field";
import type { adopt } from "../adopt.server";
import type { AdoptionPage, GroupDetails } from "../adoption-page.server";
import type { DraftGroup } from "../draft";
import { countIncluded, needsLook, withoutDoubts } from "../review";
import { FoundGroup } from "./found-group";
import { FoundReferences } from "./found-references";

interface Tab {
  group: DraftGroup;
  details: GroupDetails;
}

const titleOf = ({ scope }: GroupDetails): string => scope?.plural ?? "Shared content";
const doubtsIn = ({ group, details }: Tab): number =>
  group.fields.filter((field) => needsLook(field, group, details)).length;

const lookRight = (count: number): string => `${count} ${count === 1 ? "looks" : "look"} right`;

function summaryOf(doubtCount: number, total: number, soundCount: number): string {
  if (doubtCount === 0) return "They all look right. You can correct any of them below, or later.";
  const waiting = total - soundCount - doubtCount;
  const sections = waiting > 0 ? ` Their sections have ${countOf(waiting, "more field")}.` : "";
  return `${lookRight(soundCount)}, and ${doubtCount} ${doubtCount === 1 ? "needs" : "need"} a look.${sections} What you leave out now can be adopted later.`;
}

export function AdoptionForm({
  draft,
  details,
  discovery,
  titles,
  nextPath,
  users,
  children,
}: AdoptionPage & { children: ReactNode }): ReactElement {
  const shopify = useAppBridge();
  const navigate = useNavigate();
  const [groups, setGroups] = useState<DraftGroup[]>([
    { fields: draft.fields, sections: draft.sections },
    ...draft.scopes,
  ]);
  const [referenceFields, setReferenceFields] = useState(draft.referenceFields);
  const hasShared = draft.fields.length + referenceFields.length + Object.keys(details[0]?.reasons ?? {}).length > 0;
  const [current, setCurrent] = useState(hasShared ? 0 : Math.min(1, draft.scopes.length));
  const [filter, setFilter] = useState({ search: "", isNarrowed: false });
  const tabs = groups.flatMap((group, index): Tab | [] => (details[index] ? { group, details: details[index] } : []));
  const sound = tabs.map((tab) => withoutDoubts(tab.group, tab.details));
  const sent = useRef(groups);
  const { errors, isRunning, run } = useSubmission(
    () => {
      const [shared = draft, ...others] = sent.current;
      const scopes = others.map((group, index) => ({ ...group, scope: draft.scopes[index]?.scope ?? "" }));
      return callAction<typeof adopt>("adopt", {
        discoveryId: discovery.id,
        draft: { ...shared, referenceFields, scopes },
      });
    },
    () => {
      shopify.toast.show("Adopted. The backup is in Activity");
      navigate(nextPath);
    },
  );
  const change = useCallback(
    (update: (group: DraftGroup) => DraftGroup) => {
      setGroups((all) => all.map((group, index) => (index === current ? update(group) : group)));
    },
    [current],
  );
  const send = (chosen: DraftGroup[]) => (): void => {
    sent.current = chosen;
    run();
  };
  const [total, soundCount] = [countIncluded(groups), countIncluded(sound)];
  const doubtCount = tabs.reduce((sum, tab) => sum + doubtsIn(tab), 0);
  const faulty = tabs.filter(({ group, details: { scope } }) =>
    [...group.fields, ...group.sections].some(({ name }) => (scope ? `${scope.name}/${name}` : name) in errors),
  );
  const tab = tabs[current];
  return (
    <>
      <Card>
        <BlockStack gap="300">
          <Text as="h2" variant="headingMd">
            {countOf(total, "field")} to adopt
            {referenceFields.length > 0 && `, and ${countOf(referenceFields.length, "reference field")}`}
          </Text>
          <Text as="p">{total > 0 ? summaryOf(doubtCount, total, soundCount) : "No field is ticked."}</Text>
          <InlineStack gap="200">
            {doubtCount > 0 && soundCount > 0 && (
              <Button
                variant="primary"
                loading={isRunning && sent.current !== groups}
                disabled={isRunning}
                onClick={send(sound)}
              >
                {`Adopt the ${lookRight(soundCount).replace(" ", " that ")}`}
              </Button>
            )}
            <Button
              variant={doubtCount > 0 && soundCount > 0 ? undefined : "primary"}
              loading={isRunning && sent.current === groups}
              disabled={isRunning}
              onClick={send(groups)}
            >
              {doubtCount > 0 ? `Adopt all ${total}` : "Adopt"}
            </Button>
            <DownloadButton path={`backups/${discovery.id}`}>Download backup</DownloadButton>
          </InlineStack>
          {Object.keys(errors).length > 0 && (
            <Banner tone="critical" title="Nothing was adopted">
              {errors[""] ??
                `Mend what is marked below, under ${faulty.map((own) => titleOf(own.details)).join(" and ") || "Shared content"}.`}
            </Banner>
          )}
        </BlockStack>
      </Card>
      <div className="page-note">{children}</div>
      <Card padding="0">
        <div className="list-tabs found-tabs" role="group" aria-label="Whose fields to show">
          {tabs.map(
            (own, index) =>
              (index > 0 || hasShared) && (
                <button
                  key={index}
                  type="button"
                  aria-pressed={index === current}
                  onClick={() => {
                    setCurrent(index);
                  }}
                >
                  {titleOf(own.details)} ({own.group.fields.length}){" "}
                  {doubtsIn(own) > 0 && <Badge tone="attention">{`${doubtsIn(own)} to check`}</Badge>}
                </button>
              ),
          )}
        </div>
        <Box padding="300">
          <div className="list-filters">
            <SearchField
              label="Search these fields"
              value={filter.search}
              onChange={(search) => {
                setFilter({ ...filter, search });
              }}
            />
            {(doubtCount > 0 || filter.isNarrowed) && (
              <Checkbox
                label="Show only those that need a look"
                checked={filter.isNarrowed}
                onChange={(isNarrowed) => {
                  setFilter({ ...filter, isNarrowed });
                }}
              />
            )}
          </div>
        </Box>
      </Card>
      {tab && (
        <FoundGroup
          key={current}
          {...{ ...tab, titles, errors }}
          isShown={(field) => {
            // One that has just been corrected stays in view.
            const first = [draft, ...draft.scopes][current];
            const [proposed] = first?.fields.filter(({ name }) => name === field.name) ?? [];
            const isDoubted =
              needsLook(field, tab.group, tab.details) ||
              (first && proposed && needsLook(proposed, first, tab.details));
            return (
              matchesSearch(`${field.label} ${field.name}`, filter.search) && (!filter.isNarrowed || isDoubted === true)
            );
          }}
          onChange={change}
        />
      )}
      {current === 0 && referenceFields.length > 0 && (
        <FoundReferences fields={referenceFields} {...{ users, errors }} onChange={setReferenceFields} />
      )}
    </>
  );
}
