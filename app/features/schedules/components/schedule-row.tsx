import { Link } from "@remix-run/react";
import { Badge, BlockStack, InlineStack, Text, type BadgeProps } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import type { ScheduleStatus } from "~/model/content/schedules/schedules";
import type { ScheduleSummary } from "../schedule-pages.server";

const BADGES: Record<ScheduleStatus, BadgeProps> = {
  draft: { children: "Draft" },
  scheduled: { children: "Scheduled", tone: "info" },
  live: { children: "Live", tone: "success" },
  ended: { children: "Ended" },
  failed: { children: "Failed", tone: "critical" },
};

export function StatusBadge({ status }: { status: ScheduleStatus }): ReactElement {
  return <Badge {...BADGES[status]} />;
}

export function ScheduleRow({ schedule, children }: { schedule: ScheduleSummary; children?: ReactNode }): ReactElement {
  const { name, label, status, when, about, notes, problem } = schedule;
  return (
    <li className="item action-row" aria-label={label}>
      <BlockStack gap="100">
        <InlineStack gap="200" blockAlign="center">
          <Text as="h3" variant="headingSm" breakWord>
            <Link to={`/app/schedules/${name}`}>{label}</Link>
          </Text>
          <StatusBadge status={status} />
        </InlineStack>
        <Text as="p">{when}</Text>
        <Text as="p" tone="subdued">
          {about.length > 0 ? `Changes ${about.join(", ")}` : "Changes nothing"}
        </Text>
        {notes.length > 0 && (
          <Text as="p" tone={status === "failed" ? "critical" : "caution"}>
            {notes.join(" ")}
          </Text>
        )}
        {problem && <Text as="p" tone="critical">{`It can't start like this. ${problem}`}</Text>}
        {children}
      </BlockStack>
    </li>
  );
}
