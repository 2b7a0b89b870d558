import { Banner, Form, FormLayout, Modal, Select, Text, TextField, type TextFieldProps } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { Outcome } from "~/model/base/errors";
import { isOver } from "~/model/content/schedules/schedules";
import { useAnswer } from "~/ui/actions/use-answer";
import { useSubmission } from "~/ui/actions/use-submission";
import type { loadTimeline, ScheduleSummary } from "../schedule-pages.server";

export type Timing = Pick<ScheduleSummary, "label" | "startsAt" | "endsAt">;

interface Props<Result> {
  title: string;
  initial: Timing;
  /** Whether the change can go into a schedule that exists. */
  mayJoin?: boolean;
  /** What the schedule won't hold. */
  warning?: string;
  submit: (timing: Timing, existing?: string) => Promise<Outcome<Result>>;
  /** Given nothing after a cancel. */
  onClose: (result?: Result) => void;
}

const TIMES = ["startsAt", "endsAt"] as const;

export default function ScheduleDialog<Result>({
  title,
  initial,
  mayJoin,
  warning,
  submit,
  onClose,
}: Props<Result>): ReactElement {
  const timeline = useAnswer<typeof loadTimeline>("read-schedules", {});
  const [timing, setTiming] = useState<Timing>(initial);
  const [chosen, setChosen] = useState("");
  const open = mayJoin ? (timeline?.schedules ?? []).filter((schedule) => !isOver(schedule)) : [];
  const existing = open.find(({ name }) => name === chosen);
  const { errors, isRunning, run } = useSubmission(async (): Promise<Outcome<Result>> => {
    // A browser gives nothing for a date without its time, which must not pass for no date.
    const partial = TIMES.find((id) => document.querySelector<HTMLInputElement>(`#schedule-${id}`)?.validity.badInput);
    if (partial) return { status: "invalid", errors: { [partial]: "Enter the time of day too." } };
    return submit(timing, existing?.name);
  }, onClose);
  const { label, startsAt, endsAt, ...others } = errors;
  const cancel = (): void => {
    onClose();
  };
  const input = (name: keyof Timing): Pick<TextFieldProps, "id" | "value" | "onChange" | "autoComplete"> => ({
    id: `schedule-${name}`,
    autoComplete: "off",
    value: timing[name],
    onChange: (value) => {
      setTiming({ ...timing, [name]: value });
    },
  });
  const verb = existing ? "Add to schedule" : timing.startsAt ? "Schedule" : "Save as draft";

  return (
    <Modal
      open
      title={title}
      onClose={cancel}
      primaryAction={{ content: verb, loading: isRunning, onAction: run }}
      secondaryActions={[{ content: "Cancel", onAction: cancel }]}
    >
      <Modal.Section>
        <Form onSubmit={run}>
          <FormLayout>
            {Object.keys(others).length > 0 && <Banner tone="critical">{Object.values(others).join(" ")}</Banner>}
            {warning && <Banner tone="warning">{warning}</Banner>}
            {open.length > 0 && (
              <Select
                label="Schedule"
                options={[
                  { value: "", label: "A new one" },
                  ...open.map((schedule) => ({ value: schedule.name, label: schedule.label })),
                ]}
                value={chosen}
                helpText={
                  existing &&
                  `${existing.when}.${existing.status === "live" ? " It is live, so this shows at once." : ""}`
                }
                onChange={setChosen}
              />
            )}
            {!existing && (
              <TextField label="Name" helpText="Shoppers don't see this." error={label} {...input("label")} />
            )}
            {!existing && (
              <FormLayout.Group>
                <TextField
                  label="Start"
                  type="datetime-local"
                  helpText="Leave it empty for a draft."
                  error={startsAt}
                  {...input("startsAt")}
                />
                <TextField
                  label="End (optional)"
                  type="datetime-local"
                  helpText="Then what was there before comes back."
                  error={endsAt}
                  {...input("endsAt")}
                />
              </FormLayout.Group>
            )}
            {!existing && (
              <Text as="p" tone="subdued">
                {`Times are in your store's time zone${timeline ? `, ${timeline.timeZone.replaceAll("_", " ")}` : ""}.`}
              </Text>
            )}
          </FormLayout>
        </Form>
      </Modal.Section>
    </Modal>
  );
}
