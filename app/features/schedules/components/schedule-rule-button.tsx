import { useNavigate } from "@remix-run/react";
import type { ReactElement } from "react";
import { callAction } from "~/ui/actions/call-action";
import type { scheduleRule } from "../schedule-actions.server";
import { DialogButton } from "./dialog-button";

/** For a rule that is off, and should be on only for a while. */
export function ScheduleRuleButton({
  rule,
  label,
  disabled,
}: {
  rule: string;
  label: string;
  disabled: boolean;
}): ReactElement {
  const navigate = useNavigate();
  return (
    <DialogButton
      button={{ children: "Switch on later", variant: "plain", disabled }}
      title="Switch this rule on later"
      initial={{ label: `Rule for ${label}`, startsAt: "", endsAt: "" }}
      mayJoin
      submit={(timing, name) =>
        callAction<typeof scheduleRule>("schedule-rule", { rule, target: name ? { name } : timing })
      }
      onDone={({ schedule }) => {
        navigate(`/app/schedules/${schedule}`);
      }}
    />
  );
}
