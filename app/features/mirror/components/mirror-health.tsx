import { BlockStack, Button, Card, InlineStack, Text } from "@shopify/polaris";
import { useEffect, type ReactElement, type ReactNode } from "react";
import { callAction } from "~/ui/actions/call-action";
import { useLiveAnswer } from "~/ui/actions/use-live-answer";
import { CommandButton } from "~/ui/buttons/command-button";
import { ComparisonTable } from "~/ui/display/comparison-table";
import { ActionRow, CardHeader, ListCard } from "~/ui/lists/list-card";
import type { settleEdits } from "../settle-edits.server";
import type { EditedEntry, MirrorStatus } from "../status.server";
import { AccessNote, isAtRest, MirrorProgress } from "./mirror-progress";

interface Props {
  loaded: MirrorStatus;
  readOnly: boolean;
}

/** Health's part about what the app keeps in Shopify: sections' copies, and products' tags. */
export function MirrorHealth({ loaded, readOnly }: Props): ReactElement {
  const { answer: polled, refresh } = useLiveAnswer<MirrorStatus>("read-mirror", {}, { until: isAtRest });
  // A new load of the page, as after Check now, has it read again.
  useEffect(refresh, [loaded, refresh]);
  const status = polled ?? loaded;
  const { behindSince, needsAccess, problems, kept, edits, editCount } = status;
  const settle = (choice: "take" | "restore", text: string, entry?: EditedEntry): ReactNode =>
    !readOnly && (
      <CommandButton
        accessibilityLabel={entry && `${text}: ${entry.label}`}
        call={() =>
          callAction<typeof settleEdits>("settle-edits", { name: entry?.name, handle: entry?.handle, choice })
        }
        message={choice === "take" ? "Taken into the app" : "Shopify's copy follows the app again"}
        onDone={refresh}
      >
        {text}
      </CommandButton>
    );
  const exceptions = needsAccess.length + problems.length + editCount > 0 ? ", apart from what follows" : "";
  return (
    <>
      <Card padding="0">
        <CardHeader
          title="Shared with Shopify"
          note={`Shopify's copies of your shared sections, and your products' tags, are ${behindSince === null ? `up to date${exceptions}` : "behind"}.`}
        />
        {(behindSince !== null || needsAccess.length > 0) && (
          <div className="card-header">
            <BlockStack gap="200">
              <MirrorProgress status={status} />
              <AccessNote needsAccess={needsAccess} onGranted={refresh} />
            </BlockStack>
          </div>
        )}
        <ul className="item-list" aria-label="Shared with Shopify">
          {problems.map(({ message, path }) => (
            <ActionRow key={message} action={path && <Button url={path}>Open</Button>}>
              {message}
            </ActionRow>
          ))}
          {kept.map(({ name, label }) => (
            <ActionRow key={name} action={<Button url={`/app/globals/${name}`}>Open</Button>}>
              {`${label} is no longer shared. The copy that you kept doesn't follow your edits.`}
            </ActionRow>
          ))}
        </ul>
      </Card>
      {editCount > 0 && (
        <ListCard
          title="Changed in Shopify"
          note={`Someone has changed Shopify's copy, so your store may show two versions. The app leaves these as they are until you choose.${editCount > edits.length ? ` The first ${edits.length} of ${editCount} are listed.` : ""}`}
          action={
            editCount > 1 && (
              <InlineStack gap="200">
                {edits.some(({ mayTake }) => mayTake) && settle("take", "Use Shopify's for all")}
                {settle("restore", "Put the app's back for all")}
              </InlineStack>
            )
          }
        >
          {edits.map((entry) => (
            <li key={`${entry.name} ${entry.handle}`} className="item">
              <div className="item-body">
                <BlockStack gap="200">
                  <Text as="h3" fontWeight="medium" breakWord>
                    {entry.label}
                  </Text>
                  {entry.cells.length > 0 ? (
                    <ComparisonTable
                      headings={["Field", "In this app", "In Shopify"]}
                      rows={entry.cells.map(({ label, ours, theirs }) => ({ label, before: ours, after: theirs }))}
                    />
                  ) : (
                    <Text as="p">
                      This was added in Shopify, and is none of the section's rows. To keep it, add it as a row in this
                      app first.
                    </Text>
                  )}
                  <InlineStack gap="200">
                    {entry.mayTake && settle("take", "Use Shopify's", entry)}
                    {settle("restore", entry.cells.length > 0 ? "Put the app's back" : "Delete it", entry)}
                  </InlineStack>
                </BlockStack>
              </div>
            </li>
          ))}
        </ListCard>
      )}
    </>
  );
}
