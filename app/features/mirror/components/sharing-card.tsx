import { BlockStack, Button, Card, Checkbox, Divider, InlineStack, Spinner, Text } from "@shopify/polaris";
import { memo, useState, type ReactElement, type ReactNode } from "react";
import { countOf } from "~/model/base/count-of";
import { MIRROR_ACCESS } from "~/model/base/resource";
import type { SectionDefinition } from "~/model/content/definitions/schema";
import { callAction, failureMessage } from "~/ui/actions/call-action";
import { useAccessRequest } from "~/ui/actions/use-access-request";
import { useLiveAnswer } from "~/ui/actions/use-live-answer";
import { useOutcomeToast } from "~/ui/actions/use-outcome-toast";
import type { readSharing, SectionStatus } from "../status.server";
import type { setMirror } from "../switch-mirror.server";
import { ConnectSteps } from "./connect-steps";
import { AccessNote, isAtRest, MirrorProgress } from "./mirror-progress";

interface Props {
  section: SectionDefinition;
  /** The status is read again when it changes. */
  version: string;
  disabled: boolean;
  onSwitched: (section: SectionDefinition) => void;
}

const Note = ({ tone = "subdued", children }: { tone?: "subdued" | "caution"; children: ReactNode }): ReactElement => (
  <Text as="p" tone={tone} breakWord>
    {children}
  </Text>
);

function Status({
  section,
  version,
  switchOn,
}: Pick<Props, "section" | "version"> & { switchOn: () => Promise<void> }): ReactElement {
  const { name, mirror, tagPrefix } = section;
  const { answer: status, refresh } = useLiveAnswer<SectionStatus>(
    "read-sharing",
    { name, version, mirror },
    { until: isAtRest },
  );
  // The steps stay through later updates, so that they don't close while someone is following them.
  const [isReady, setReady] = useState(false);
  if (!status) return <Spinner size="small" accessibilityLabel="Loading" />;
  const { needsAccess, problems, editCount, notes, themeEditorUrl } = status;
  const isDone = isAtRest(status) && !(mirror && needsAccess.includes(MIRROR_ACCESS));
  if (isDone && !isReady) setReady(true);
  return (
    <>
      <MirrorProgress status={status} />
      {mirror && <AccessNote needsAccess={needsAccess} onGranted={() => void switchOn().then(refresh)} />}
      {isDone && mirror && !section.private && problems.length + editCount === 0 && (
        <Text as="p" tone="success">
          Shopify has all your edits.
        </Text>
      )}
      {editCount > 0 && (
        <Note tone="caution">
          {`Someone has changed ${countOf(editCount, "row")} of Shopify's copy. `}
          <Button variant="plain" url="/app/health">
            Choose what to keep
          </Button>
        </Note>
      )}
      {problems.map(({ message }) => (
        <Note key={message} tone="caution">
          {message}
        </Note>
      ))}
      {tagPrefix && <Note>{`Products have a tag that starts with “${tagPrefix}” for each row that they show.`}</Note>}
      {notes.map((note) => (
        <Note key={note}>{note}</Note>
      ))}
      {mirror && isReady && !section.private && (
        <>
          <Divider />
          <ConnectSteps {...{ section, themeEditorUrl }} />
        </>
      )}
    </>
  );
}

/** The switch that keeps a section in Shopify as metaobjects. It is saved at once. */
export const SharingCard = memo(function SharingCard({ section, version, disabled, onSwitched }: Props): ReactElement {
  const { name, label, mirror = false, mirroredAs, tagPrefix } = section;
  const [requestAccess, showOutcome] = [useAccessRequest(), useOutcomeToast()];
  const [isBusy, setBusy] = useState(false);
  const switchTo = async (isOn: boolean): Promise<void> => {
    setBusy(true);
    const read = isOn && !mirror ? await callAction<typeof readSharing>("read-sharing", { name }) : undefined;
    if (read?.status === "saved" && read.result.needsAccess.length > 0) await requestAccess(...read.result.needsAccess);
    const outcome = await callAction<typeof setMirror>("set-mirror", { name, mirror: isOn });
    setBusy(false);
    if (outcome.status === "withdrawn") return;
    const done = isOn ? `Sharing ${label} with Shopify` : mirror ? `${label} is no longer shared` : "Copy deleted";
    showOutcome(outcome, failureMessage(outcome) ?? done);
    if (outcome.status === "saved" && outcome.result.kind === "section") onSwitched(outcome.result);
  };
  const privacy = mirror ? "While it is private, Shopify's copy is empty." : "It is private, so it can't be shared.";
  return (
    <Card>
      <BlockStack gap="200">
        <Text as="h2" variant="headingSm">
          Filters, theme blocks and tags
        </Text>
        <Checkbox
          label="Share with Shopify"
          helpText={
            section.private
              ? privacy
              : "Shopify gets a copy that follows your edits. You can then filter collections by these rows, and show them in your theme's own blocks."
          }
          checked={mirror}
          disabled={disabled || isBusy || (section.private && !mirror)}
          onChange={(isOn) => void switchTo(isOn)}
        />
        {mirroredAs && !mirror && (
          <BlockStack gap="100" inlineAlign="start">
            <Note>Shopify still has the copy that you kept. It no longer follows your edits.</Note>
            <Button variant="plain" tone="critical" disabled={disabled || isBusy} onClick={() => void switchTo(false)}>
              Delete the copy
            </Button>
          </BlockStack>
        )}
        {(mirror || tagPrefix) && (
          <Status key={String(mirror)} {...{ section, version }} switchOn={() => switchTo(true)} />
        )}
        {!section.private && !disabled && (
          <InlineStack align="space-between" gap="200">
            <Button variant="plain" url={`/app/globals/${name}/definition#tags`}>
              {tagPrefix ? "Change the product tags" : "Tag products with these rows"}
            </Button>
            <Button
              variant="plain"
              url="/help/share-with-shopify.md"
              target="_blank"
              accessibilityLabel="Learn more about sharing and tags"
            >
              Learn more
            </Button>
          </InlineStack>
        )}
      </BlockStack>
    </Card>
  );
});
