// The cards that list what only Accentuate edits.
import { useRevalidator } from "@remix-run/react";
import { BlockStack, Button, InlineStack, Text } from "@shopify/polaris";
import type { ReactElement, ReactNode } from "react";
import { countOf } from "~/model/base/count-of";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import { ActionRow, ListCard } from "~/ui/lists/list-card";
import type { dismissFields } from "../move-notes.server";
import type { FieldGroup, MovingInPage } from "../moving-in-page.server";

function FieldGroups({
  groups,
  ...header
}: {
  groups: FieldGroup[];
  title: string;
  note: string;
  action: ReactNode;
}): ReactElement | null {
  if (groups.length === 0) return null;
  return (
    <ListCard {...header}>
      {groups.map(({ title, fields }) => (
        <ActionRow key={title} action={null}>
          <BlockStack gap="100">
            <Text as="h3" fontWeight="semibold">
              {title}
            </Text>
            {fields.map(({ name, detail }) => (
              <Text key={name} as="p" breakWord>
                <code>{name}</code> <span className="item-note">{detail}</span>
              </Text>
            ))}
          </BlockStack>
        </ActionRow>
      ))}
    </ListCard>
  );
}

export function StillNeeded({ remaining, doubtful, doubtfulIds, dismissedIds, unknown }: MovingInPage): ReactElement {
  const { revalidate } = useRevalidator();
  const review = <Button url="/app/adopt">Review and adopt</Button>;
  const dismiss = (ids: string[], isDismissed: boolean, label: string): ReactElement => (
    <CommandButton
      call={() => callAction<typeof dismissFields>("dismiss-fields", { ids, isDismissed })}
      message="Noted"
      onDone={revalidate}
    >
      {label}
    </CommandButton>
  );
  return (
    <>
      <FieldGroups
        title="Not edited here"
        note="These keep their values, and your theme shows them as before. Only Accentuate edits them."
        groups={remaining}
        action={review}
      />
      <FieldGroups
        title="May be Accentuate's"
        note="These are stored the way Accentuate stores fields, but other older apps do that too. Adopt those that Accentuate lists, and then say that the rest aren't its."
        groups={doubtful}
        action={
          <InlineStack gap="200">
            {dismiss(doubtfulIds, true, "These aren't Accentuate's")}
            {review}
          </InlineStack>
        }
      />
      {dismissedIds.length > 0 && (
        <ListCard
          title={`You said that ${countOf(dismissedIds.length, "field")} ${dismissedIds.length === 1 ? "isn't" : "aren't"} Accentuate's`}
          note={dismissedIds.map((id) => id.replace(/.*\//, "")).join(", ")}
          action={dismiss(dismissedIds, false, "Check them again")}
        />
      )}
      <FieldGroups
        title="Not adopted: vendors, product types and locations"
        note="Accentuate doesn't say how it stores these, so the app leaves them alone. Enter them again with the template Brand story for each vendor, or Care for each product type. Once your theme no longer reads them, delete them in Accentuate."
        groups={
          unknown.length > 0 ? [{ title: "Your store", fields: unknown.map((name) => ({ name, detail: "" })) }] : []
        }
        action={<Button url="/app">See the templates</Button>}
      />
    </>
  );
}
