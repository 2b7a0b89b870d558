import { BlockStack, Button, InlineStack, ProgressBar, Spinner, Text } from "@shopify/polaris";
import { useId, type ReactElement } from "react";
import { countOf } from "~/model/base/count-of";
import { MIRROR_ACCESS } from "~/model/base/resource";
import { useAccessRequest } from "~/ui/actions/use-access-request";
import { LocalTime } from "~/ui/display/local-time";
import type { MirrorStatus } from "../status.server";

/** Under this, saying since when would only distract. */
const LONG_MS = 60_000;

function describeProgress({ progress, waitingOwners }: MirrorStatus): string {
  const number = (count: number): string => count.toLocaleString("en");
  if (progress?.total) return `${progress.step}: ${number(progress.done)} of ${number(progress.total)}`;
  if (progress) return `${progress.step}…`;
  return waitingOwners > 0 ? `Updating Shopify: ${countOf(waitingOwners, "change")} waiting…` : "Updating Shopify…";
}

export function isAtRest({ behindSince }: MirrorStatus): boolean {
  return behindSince === null;
}

/** How far behind Shopify is. Nothing at rest. */
export function MirrorProgress({ status }: { status: MirrorStatus }): ReactElement | null {
  const id = useId();
  const { behindSince, progress, error } = status;
  if (behindSince === null) return null;
  const since = (
    <>
      Changes have been waiting since <LocalTime at={behindSince} />.
    </>
  );
  if (error !== null)
    return (
      <Text as="p" tone="caution">
        {since} The app keeps trying. The cause: {error}
      </Text>
    );
  return (
    <BlockStack gap="200">
      <InlineStack gap="200" blockAlign="center" wrap={false}>
        <Spinner size="small" />
        <Text as="p" id={id}>
          {describeProgress(status)}
        </Text>
      </InlineStack>
      {progress?.total && (
        <ProgressBar size="small" ariaLabelledBy={id} progress={(progress.done / progress.total) * 100} />
      )}
      {Date.now() - Date.parse(behindSince) > LONG_MS && (
        <Text as="p" tone="subdued">
          {since}
        </Text>
      )}
    </BlockStack>
  );
}

export function AccessNote({
  needsAccess,
  onGranted,
}: {
  needsAccess: string[];
  onGranted: () => void;
}): ReactElement | null {
  const requestAccess = useAccessRequest();
  if (needsAccess.length === 0) return null;
  return (
    <BlockStack gap="100" inlineAlign="start">
      <Text as="p" tone="caution">
        {needsAccess.includes(MIRROR_ACCESS)
          ? "The app needs your permission to make Shopify's copy, and to change its fields."
          : "The app needs your permission to give Shopify's copy your translations."}
      </Text>
      <Button onClick={() => void requestAccess(...needsAccess).then(onGranted)}>Allow access</Button>
    </BlockStack>
  );
}
