import { useRevalidator } from "@remix-run/react";
import { useAppBridge } from "@shopify/app-bridge-react";
import { InlineStack } from "@shopify/polaris";
import type { ReactElement } from "react";
import { isOver } from "~/model/content/schedules/schedules";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import type { moveSchedule, switchSchedule } from "../schedule-actions.server";
import type { ScheduleSummary } from "../schedule-pages.server";
import { DialogButton } from "./dialog-button";

interface Props {
  schedule: ScheduleSummary;
  canStart?: boolean;
  onDeleted?: () => void;
}

export function ScheduleButtons({ schedule, canStart = true, onDeleted }: Props): ReactElement {
  const { revalidate } = useRevalidator();
  const shopify = useAppBridge();
  const { name, version, status, label } = schedule;
  const switchTo = (to: "started" | "ended" | "cancelled" | "deleted", text: string, message: string): ReactElement => (
    <CommandButton
      tone={to === "deleted" ? "critical" : undefined}
      call={async () => {
        const outcome = await callAction<typeof switchSchedule>("switch-schedule", { name, version, to });
        if (outcome.status === "invalid") revalidate();
        return outcome;
      }}
      message={message}
      onDone={(to === "deleted" && onDeleted) || revalidate}
    >
      {text}
    </CommandButton>
  );
  const isPast = isOver(schedule);
  const times = isPast ? { startsAt: "", endsAt: "" } : { startsAt: schedule.startsAt, endsAt: schedule.endsAt };
  return (
    <InlineStack gap="200">
      {status === "live" && switchTo("ended", "End now", "Ended")}
      {canStart && status !== "live" && status !== "ended" && switchTo("started", "Start now", "Started")}
      <DialogButton
        button={{ children: isPast ? "Schedule again" : status === "draft" ? "Set times" : "Change times" }}
        title={`When should “${label}” show?`}
        initial={{ label, ...times }}
        submit={(timing) => callAction<typeof moveSchedule>("move-schedule", { name, version, ...timing })}
        onDone={() => {
          shopify.toast.show("Saved");
          revalidate();
        }}
      />
      {status === "scheduled"
        ? switchTo("cancelled", "Cancel", "Cancelled, and kept as a draft")
        : switchTo("deleted", "Delete", "Deleted")}
    </InlineStack>
  );
}
