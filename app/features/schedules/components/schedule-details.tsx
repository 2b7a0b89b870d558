import { useNavigate, useRevalidator } from "@remix-run/react";
import {
  Banner,
  BlockStack,
  Box,
  Button,
  Card,
  InlineStack,
  Link,
  List,
  Text,
  type BannerProps,
} from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import { editorPath } from "~/features/content/components/language-switch";
import { isOver } from "~/model/content/schedules/schedules";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import { BlockFrame } from "~/ui/display/block-frame";
import { ComparisonTable } from "~/ui/display/comparison-table";
import { AdminPage } from "~/ui/page/admin-page";
import { HelpLink } from "~/ui/page/help-link";
import type { dropChange, keepTranslations } from "../schedule-actions.server";
import type { SchedulePage, SchedulePart } from "../schedule-pages.server";
import { PreviewLinkCard } from "./preview-link-card";
import { ScheduleButtons } from "./schedule-buttons";
import { StatusBadge } from "./schedule-row";
import { useNextStep } from "./use-next-step";

function Notes({ notes, ...banner }: BannerProps & { notes: string[] }): ReactNode {
  return (
    notes.length > 0 && (
      <Banner {...banner}>
        <List>
          {notes.map((note) => (
            <List.Item key={note}>{note}</List.Item>
          ))}
        </List>
      </Banner>
    )
  );
}

function UntranslatedNote({ part, page }: { part: SchedulePart; page: SchedulePage }): ReactElement {
  const { revalidate } = useRevalidator();
  const { name, version, endsAt, status } = page.schedule;
  const languages = new Intl.ListFormat("en").format(part.untranslated);
  const mayChoose = endsAt !== "" || status === "draft";
  const keeps = page.keepsTranslations || !mayChoose;
  const result = keeps
    ? "keep the translation of the old text"
    : `get this text as it is written here while the schedule is live${endsAt ? "" : ", if you give it an end. Without an end, they keep the translation of the old text"}`;
  return (
    <Banner tone="warning">
      <BlockStack gap="200" inlineAlign="start">
        <p>{`This isn't translated into ${languages}, so shoppers there ${result}. To translate it, choose Edit and then the language.`}</p>
        {mayChoose && !page.readOnly && (
          <CommandButton
            call={() =>
              callAction<typeof keepTranslations>("keep-translations", { name, version, keepsTranslations: !keeps })
            }
            message="Saved"
            onDone={revalidate}
          >
            {keeps ? "Show them the new text instead" : "Keep the old translations instead"}
          </CommandButton>
        )}
      </BlockStack>
    </Banner>
  );
}

function PartCard({ part, page }: { part: SchedulePart; page: SchedulePage }): ReactElement {
  const { revalidate } = useRevalidator();
  const { name, version, status } = page.schedule;
  return (
    <Card>
      <section className="scheduled-part" aria-label={part.label}>
        <BlockStack gap="300">
          <InlineStack align="space-between" blockAlign="center" gap="200">
            <Text as="h2" variant="headingSm" breakWord>
              {part.label}
            </Text>
            {!page.readOnly && status !== "ended" && (
              <InlineStack gap="200">
                {part.editor && (
                  <Button url={`${editorPath(part.editor.name, part.editor.locale)}?schedule=${name}`}>Edit</Button>
                )}
                {part.ownerUrl && <Button url={part.ownerUrl}>Open</Button>}
                <CommandButton
                  call={() => callAction<typeof dropChange>("drop-change", { name, version, part: part.part })}
                  message="Removed"
                  onDone={revalidate}
                >
                  Remove from schedule
                </CommandButton>
              </InlineStack>
            )}
          </InlineStack>
          <ComparisonTable headings={["What", "Without the schedule", "With it"]} rows={part.lines} more={part.more} />
          {part.untranslated.length > 0 && status !== "ended" && <UntranslatedNote {...{ part, page }} />}
          {part.addsRows && status !== "ended" && (
            <Text as="p" tone="subdued">
              A new row shows only on products that were given “All rows, also those that you add later”. To others it
              can be added once the schedule is live.
            </Text>
          )}
          {part.html && status !== "ended" && (
            <BlockFrame title={`${part.label}, as shoppers will see it`} html={part.html} storeUrl={page.storeUrl} />
          )}
        </BlockStack>
      </section>
    </Card>
  );
}

export function ScheduleDetails(page: SchedulePage): ReactElement {
  const { schedule, parts, readOnly } = page;
  const navigate = useNavigate();
  const hasFailed = schedule.status === "failed";
  useNextStep(page.nextInMs);
  return (
    <AdminPage
      title={schedule.label}
      titleMetadata={<StatusBadge status={schedule.status} />}
      subtitle={schedule.when}
      backAction={{ content: "Schedules", url: "/app/schedules" }}
      readOnly={readOnly}
    >
      <Notes
        tone={hasFailed ? "critical" : "warning"}
        title={
          hasFailed
            ? "When it was last tried, it failed"
            : schedule.status === "live"
              ? "Some of it was edited by hand"
              : isOver(schedule)
                ? "Not everything was put back"
                : "Some of it can't be changed as things are"
        }
        notes={schedule.notes}
      />
      <Notes
        tone="critical"
        title="It can't start like this. Edit these changes, or remove them."
        notes={page.problems}
      />
      <Notes tone="warning" title="Check the translations on each product's page" notes={page.languageNotes} />
      <Notes tone="warning" title="Another schedule changes the same thing" notes={page.overlaps} />
      {!readOnly && (
        <Card>
          <ScheduleButtons
            schedule={schedule}
            canStart={page.problems.length === 0}
            onDeleted={() => {
              navigate("/app/schedules", { replace: true });
            }}
          />
        </Card>
      )}
      {parts.map((part) => (
        <PartCard key={part.part} {...{ part, page }} />
      ))}
      {!isOver(schedule) && (
        <Box paddingInline={{ xs: "400", sm: "0" }}>
          {" "}
          <Text as="p" tone="subdued">
            {parts.length === 0
              ? `It changes nothing ${schedule.status === "live" ? "any more" : "yet"}. To add a change`
              : "To add another change"}
            , edit any <Link url="/app/globals">content</Link> or <Link url="/app/owners/product">product</Link>, choose
            Save for later, and pick this schedule.
          </Text>
        </Box>
      )}
      {!readOnly &&
        ["draft", "scheduled"].includes(schedule.status) &&
        parts.some(({ html, part }) => html || /^(rule|gid:)\//.test(part)) && (
          <PreviewLinkCard name={schedule.name} hasLinks={page.hasPreviewLinks} />
        )}
      <HelpLink page="schedules" about="schedule a change" />
    </AdminPage>
  );
}
