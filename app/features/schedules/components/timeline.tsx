import type { ReactElement } from "react";
import type { ScheduleStatus } from "~/model/content/schedules/schedules";
import { AdminPage } from "~/ui/page/admin-page";
import { EmptyCard } from "~/ui/page/empty-card";
import { HelpLink } from "~/ui/page/help-link";
import { ListCard } from "~/ui/lists/list-card";
import type { Timeline } from "../schedule-pages.server";
import { ScheduleButtons } from "./schedule-buttons";
import { ScheduleRow } from "./schedule-row";
import { useNextStep } from "./use-next-step";

const GROUPS: [title: string, statuses: ScheduleStatus[]][] = [
  ["Live", ["live"]],
  ["Coming", ["scheduled"]],
  ["Drafts", ["draft"]],
  ["Over", ["ended", "failed"]],
];

export function TimelinePage({ schedules, timeZone, nextInMs, readOnly }: Timeline): ReactElement {
  useNextStep(nextInMs);
  return (
    <AdminPage
      title="Schedules"
      subtitle={`Times are in your store's time zone, ${timeZone.replaceAll("_", " ")}`}
      backAction={{ content: "Content", url: "/app/globals" }}
      readOnly={readOnly}
    >
      {schedules.length === 0 && (
        <EmptyCard
          heading="Let a notice go up by itself, and come down again"
          action={{ content: "Choose content", url: "/app/globals" }}
        >
          Edit any content, and choose Save for later instead of Save. Keep it as a draft, or give it a start and an
          end.
        </EmptyCard>
      )}
      {GROUPS.map(([title, statuses]) => {
        const group = schedules.filter(({ status }) => statuses.includes(status));
        return (
          group.length > 0 && (
            <ListCard key={title} title={title}>
              {group.map((schedule) => (
                <ScheduleRow key={schedule.name} schedule={schedule}>
                  {!readOnly && <ScheduleButtons schedule={schedule} canStart={!schedule.problem} />}
                </ScheduleRow>
              ))}
            </ListCard>
          )
        );
      })}
      <HelpLink page="schedules" about="schedule a change" />
    </AdminPage>
  );
}
